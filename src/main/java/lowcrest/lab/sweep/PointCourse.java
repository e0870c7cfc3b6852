package lowcrest.lab.sweep;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import lowcrest.fault.BadInput;

/**
 * Takes one point from what the ledger holds to its end. For a whole sweep, the end is that of the first round after which the
 * sums hold enough errors; so it is the same round whoever ran the batches, and whatever they ran beyond it. A shard ends in the
 * same way, on its own sums and its own {@link Shard#goal}.
 */
final class PointCourse {
    static final long END = Long.MAX_VALUE;
    private static final int SINGLE_BATCHES = 4096;
    private static final int ROUNDS_TO_A_DOUBLING = 64;

    /** Puts first the point with the least under way, which is the least likely to be wasted; then the one furthest behind. */
    static final Comparator<PointCourse> LEAST_BUSY =
            Comparator.<PointCourse>comparingInt(course -> course.underWay).thenComparingLong(course -> course.next);

    final Batches batches;
    private final long count;
    private final int point;
    private final Ledger ledger;
    private final Account account;
    private final BooleanSupplier stopped;
    private final double goal;

    /** The sum of the rows of the finished rounds, which are those that start before {@link #settledTo}. */
    private long[] sums;

    private long settledTo;
    private long due;

    /** The batch to hand out next, or {@link #END}. */
    long next;

    /** Rows that came in before their turn, by batch. */
    private final Map<Long, long[]> early = new HashMap<>();

    private int underWay;
    private boolean ended;

    /** The sum of the batches that came in after a stop. They may have been cut short, so they are shown but never kept. */
    private long[] late = {};

    PointCourse(Batches batches, int point, Ledger ledger, BooleanSupplier stopped) {
        this.batches = batches;
        this.point = point;
        this.ledger = ledger;
        this.stopped = stopped;
        count = batches.count();
        account = ledger.account(point);
        goal = ledger.only.orElse(Shard.WHOLE).goal(batches.wanted(), ledger.margin);
        sums = new long[batches.width()];
        if (account.rounds(0, END).stream().anyMatch(row -> row.length > batches.width())) {
            throw new BadInput(ShardCodec.MISFIT);
        }
        due = shards().mapToLong(this::nextBatchOf).min().orElseThrow();
        settle();
        next = due;
    }

    boolean isDone() {
        return ended || due >= count;
    }

    /** Hands out the next batch. */
    long claim() {
        long batch = next;
        next = after(batch);
        underWay++;
        return batch;
    }

    /** Takes a batch's row, and any that were waiting for it. */
    void deliver(long batch, long[] row) {
        early.put(batch, row);
        for (; !isDone() && early.containsKey(due); underWay--) {
            take(early.remove(due));
        }
    }

    /** Returns the batch to run after this one, or {@link #END}. */
    private long after(long batch) {
        int step = ledger.only.isPresent() ? ledger.shardCount : 1;
        long later = batch + step;
        while (later < count && later < nextBatchOf(owner(later))) {
            later += step;
        }
        return later < count ? later : END;
    }

    private void take(long[] row) {
        if (stopped.getAsBoolean()) {
            late = Account.sum(late, row);
            due = after(due);
        } else {
            account.addBatch(owner(due), roundOf(due), row);
            due = after(due);
            settle();
        }
    }

    /** The point's result; before its end, all that there is. */
    long[] sums() {
        return ended ? sums : Account.sum(everything(), late);
    }

    double batchesHeld() {
        return (double) shards().mapToLong(account::batches).sum();
    }

    /** About how many batches are still to be run, if errors go on coming as they have. */
    double batchesLacking() {
        double reach = Math.min(
                (double) count,
                batchesHeld() * goal / Math.max(1e-9, batches.found().applyAsDouble(everything())));
        return ended
                ? 0
                : shards().mapToDouble(shard -> Math.max(0, reach - (double) nextBatchOf(shard)) / ledger.shardCount)
                        .sum();
    }

    private long[] everything() {
        return account.rounds(settledTo, END).stream().reduce(sums, Account::sum);
    }

    /** Adds up the rounds that have become whole, until one brings enough. */
    private void settle() {
        long wholeTo = due >= count ? END : roundOf(due);
        if (wholeTo == settledTo) {
            return;
        }
        for (long[] round : account.rounds(settledTo, wholeTo)) {
            sums = Account.sum(sums, round);
            if (batches.found().applyAsDouble(sums) >= goal) {
                ended = true;
                break;
            }
        }
        ended |= due >= count;
        settledTo = wholeTo;
        if (ledger.shardCount == 1) {
            account.joinBefore(wholeTo);
        }
    }

    /**
     * Returns the first batch of the round that this one is in. A point asks whether it has enough only at the end of a round. The
     * first 4096 rounds are of one batch, and then there are 64 to each doubling. So a point runs at most 1/64 longer than it must,
     * and a shard need keep only one row for each round.
     */
    private long roundOf(long batch) {
        long start = batch < SINGLE_BATCHES ? batch : batch & -(Long.highestOneBit(batch) / ROUNDS_TO_A_DOUBLING);
        return batches.wanted() == Batches.ALL ? 0 : start;
    }

    private IntStream shards() {
        return ledger.only
                .map(shard -> IntStream.of(shard.number()))
                .orElseGet(() -> IntStream.rangeClosed(1, ledger.shardCount));
    }

    private int owner(long batch) {
        return Shard.owner(point, batch, ledger.shardCount);
    }

    private long nextBatchOf(int shard) {
        return Shard.firstBatch(point, shard, ledger.shardCount) + account.batches(shard) * ledger.shardCount;
    }
}
