package lowcrest.lab.sweep;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.fault.BadInput;

/** All the shards of one sweep, joined. Each file is added up as it is read, so a thousand take little more memory than one. */
public final class ShardSet {
    /** Less than this is not worth another turn in a cluster's queue. */
    private static final double SHORT_WORK_S = 60;

    private record Kind(SweepIdentity sweep, int count) {}

    private final Kind kind;
    private final Ledger ledger;
    private final NavigableMap<Integer, Path> files = new TreeMap<>();
    private final NavigableSet<Integer> unfinished = new TreeSet<>();
    private final Set<String> platforms = new LinkedHashSet<>();
    private double threadSeconds;
    private double margin;

    private ShardSet(Kind kind) {
        this.kind = kind;
        ledger = new Ledger(kind.count, Optional.empty(), 1);
    }

    /** The files that these names stand for: a folder stands for the shards in it. */
    public static List<Path> filesIn(List<Path> names) throws IOException {
        List<Path> files = new ArrayList<>();
        for (Path name : names) {
            if (!Files.isDirectory(name)) {
                files.add(name);
                continue;
            }
            NavigableSet<Path> inside = new TreeSet<>();
            try (DirectoryStream<Path> listing = Files.newDirectoryStream(name, "shard-*-of-*.json")) {
                listing.forEach(inside::add);
            }
            if (inside.isEmpty()) {
                throw new BadInput(name + " holds no shards; name the folder that `shard` wrote to");
            }
            files.addAll(inside);
        }
        return files;
    }

    /** Reads at least one file, and refuses all but a whole set of finished shards. Where the files are of several sweeps, the sweep with the most is taken to be the one meant. */
    public static ShardSet read(List<Path> files) throws IOException {
        Map<Kind, ShardSet> sets = new LinkedHashMap<>();
        for (Path file : files) {
            ShardFile shard = ShardCodec.read(file);
            sets.computeIfAbsent(new Kind(shard.sweep(), shard.shard().count()), ShardSet::new)
                    .add(file, shard);
        }
        ShardSet most = sets.values().stream()
                .reduce((a, b) -> b.files.size() > a.files.size() ? b : a)
                .orElseThrow();
        sets.remove(most.kind);
        for (ShardSet other : sets.values()) {
            most.refuse(other);
        }
        most.requireAll();
        return most;
    }

    public SweepIdentity sweep() {
        return kind.sweep;
    }

    public Ledger ledger() {
        return ledger;
    }

    public Set<String> platforms() {
        return Collections.unmodifiableSet(platforms);
    }

    /**
     * The margin to run the shards again with, if they lack so much that this is sooner than finishing on one machine.
     *
     * @param lackingShare see {@link Sweeper#lackingShare}
     */
    public OptionalDouble betterMargin(double lackingShare) {
        return lackingShare * kind.count > 1
                        && lackingShare * threadSeconds > SHORT_WORK_S
                        && 2 * margin <= ShardFile.MOST_MARGIN
                ? OptionalDouble.of(Math.max(1, 2 * margin))
                : OptionalDouble.empty();
    }

    private void add(Path file, ShardFile shard) {
        Path twin = files.put(shard.shard().number(), file);
        if (twin != null) {
            throw new BadInput(
                    "shard " + shard.shard() + " is repeated, as " + twin + " and " + file + "; leave one out");
        }
        ledger.add(shard);
        platforms.addAll(shard.platforms());
        threadSeconds += shard.threadSeconds();
        margin = Math.max(margin, shard.margin());
        if (!shard.finished()) {
            unfinished.add(shard.shard().number());
        }
    }

    private void refuse(ShardSet other) {
        String difference = other.kind
                .sweep
                .differenceFrom(kind.sweep)
                .orElse("is one of " + other.kind.count + " shards, not " + kind.count);
        throw new BadInput(other.files.firstEntry().getValue() + " is of another sweep than "
                + files.firstEntry().getValue() + ": it " + difference
                + "; leave it out, or run that shard again as the others were run");
    }

    private void requireAll() {
        NavigableSet<Integer> missing = IntStream.rangeClosed(1, kind.count)
                .filter(number -> !files.containsKey(number))
                .boxed()
                .collect(Collectors.toCollection(TreeSet::new));
        if (!missing.isEmpty()) {
            throw new BadInput(named(missing) + " missing; name every file, or run the sweep with `shard` "
                    + new Shard(missing.first(), kind.count) + (missing.size() > 1 ? " and so on" : ""));
        } else if (!unfinished.isEmpty()) {
            throw new BadInput(named(unfinished) + " unfinished (" + files.get(unfinished.first())
                    + (unfinished.size() > 1 ? " and others" : "")
                    + "); wait, or if stopped, run the same command again to resume");
        }
    }

    private String named(NavigableSet<Integer> numbers) {
        return (numbers.size() > 1 ? "shards " : "shard ") + Shard.ranges(numbers) + " of " + kind.count
                + (numbers.size() > 1 ? " are" : " is");
    }
}
