package lowcrest.lab.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** What is known of one point: how many of its batches each shard has run, and the sum of their rows in each round. */
final class Account {
    private final Map<Integer, Long> batchesByShard = new HashMap<>();

    /** By the round's first batch. A row is replaced, never changed. */
    private final NavigableMap<Long, long[]> rounds = new TreeMap<>();

    synchronized long batches(int shard) {
        return batchesByShard.getOrDefault(shard, 0L);
    }

    synchronized void addBatch(int shard, long round, long[] row) {
        batchesByShard.merge(shard, 1L, Long::sum);
        rounds.merge(round, row, Rounds::add);
    }

    synchronized void add(int shard, ShardFile.Point stored) {
        batchesByShard.put(shard, stored.batches());
        for (long[] line : stored.rounds()) {
            rounds.merge(line[0], Arrays.copyOfRange(line, 1, line.length), Rounds::add);
        }
    }

    /** The rounds that start in [from, to). */
    synchronized List<long[]> rounds(long from, long to) {
        return List.copyOf(rounds.subMap(from, to).values());
    }

    /** Makes one of the rounds that start before this batch. Only a sweep with no other shards can afford to forget them. */
    synchronized void joinBefore(long batch) {
        Map<Long, long[]> past = rounds.headMap(batch);
        Optional<long[]> sums = past.values().stream().reduce(Rounds::add);
        past.clear();
        sums.ifPresent(row -> rounds.put(0L, row));
    }

    synchronized ShardFile.Point stored(int shard) {
        List<long[]> lines = new ArrayList<>();
        rounds.forEach((start, row) -> {
            int length = row.length;
            while (length > 0 && row[length - 1] == 0) {
                length--;
            }
            long[] line = new long[1 + length];
            line[0] = start;
            System.arraycopy(row, 0, line, 1, length);
            lines.add(line);
        });
        return new ShardFile.Point(batches(shard), lines);
    }
}
