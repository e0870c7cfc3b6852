package lowcrest.lab.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.LongStream;
import lowcrest.fault.BadInput;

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
        rounds.merge(round, row, Account::sum);
    }

    synchronized void add(int shard, ShardFile.Point stored) {
        batchesByShard.put(shard, stored.batches());
        for (long[] line : stored.rounds()) {
            rounds.merge(line[0], Arrays.copyOfRange(line, 1, line.length), Account::sum);
        }
    }

    /** The rounds that start in [from, to). */
    synchronized List<long[]> rounds(long from, long to) {
        return List.copyOf(rounds.subMap(from, to).values());
    }

    /** Merges the rounds that start before this batch into one. Only a sweep with no other shards may, as joining shards needs each round. */
    synchronized void joinBefore(long batch) {
        Map<Long, long[]> past = rounds.headMap(batch);
        Optional<long[]> sums = past.values().stream().reduce(Account::sum);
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
            lines.add(LongStream.concat(LongStream.of(start), Arrays.stream(row, 0, length))
                    .toArray());
        });
        return new ShardFile.Point(batches(shard), lines);
    }

    /** Returns the sum of two rows, as a new one. What a row lacks at its end is zeros. */
    static long[] sum(long[] a, long[] b) {
        long[] sums = Arrays.copyOf(a, Math.max(a.length, b.length));
        for (int n = 0; n < b.length; n++) {
            sums[n] += b[n];
            if (sums[n] < 0) {
                throw new BadInput("the sweep's counts have passed 2^63; run fewer trials");
            }
        }
        return sums;
    }
}
