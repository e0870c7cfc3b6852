package lowcrest.lab.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The work that has been done on one sweep, by one shard or by all of them. A {@link Sweeper} does what it lacks. */
public final class Ledger {
    final int shardCount;
    final double margin;

    /** The shard whose work this is; empty when all the shards are joined. */
    final Optional<Shard> only;

    private final List<Account> accounts = new ArrayList<>();
    private final Map<Integer, List<JsonNode>> steps = new TreeMap<>();

    Ledger(int shardCount, Optional<Shard> only, double margin) {
        this.shardCount = shardCount;
        this.only = only;
        this.margin = margin;
    }

    /** Returns an empty ledger for a shard, which goes to {@code margin} times its usual goal at each point. */
    static Ledger of(Shard shard, double margin) {
        return new Ledger(shard.count(), Optional.of(shard), margin);
    }

    synchronized void add(ShardFile file) {
        for (int n = 0; n < file.points().size(); n++) {
            account(n).add(file.shard().number(), file.points().get(n));
        }
        file.steps().forEach((job, results) -> steps.put(job, new ArrayList<>(results)));
    }

    boolean owns(int job) {
        return only.map(shard -> Shard.owner(job, 0, shardCount) == shard.number())
                .orElse(true);
    }

    synchronized Account account(int point) {
        while (accounts.size() <= point) {
            accounts.add(new Account());
        }
        return accounts.get(point);
    }

    synchronized Optional<JsonNode> step(int job, int step) {
        List<JsonNode> results = steps.getOrDefault(job, List.of());
        return step < results.size() ? Optional.of(results.get(step)) : Optional.empty();
    }

    synchronized void addStep(int job, JsonNode result) {
        steps.computeIfAbsent(job, absent -> new ArrayList<>()).add(result);
    }

    /** Returns the file that follows {@code before} once the shard has run for so much longer. */
    synchronized ShardFile stored(ShardFile before, boolean finished, double moreThreadS, Set<String> platforms) {
        Shard shard = before.shard();
        List<ShardFile.Point> points =
                accounts.stream().map(account -> account.stored(shard.number())).toList();
        Map<Integer, List<JsonNode>> copy = new TreeMap<>();
        steps.forEach((job, results) -> copy.put(job, List.copyOf(results)));
        double threadS = Math.rint(before.threadSeconds() + moreThreadS);
        return new ShardFile(before.sweep(), shard, finished, margin, threadS, List.copyOf(platforms), points, copy);
    }
}
