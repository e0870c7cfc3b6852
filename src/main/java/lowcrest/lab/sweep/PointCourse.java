package lowcrest.lab.sweep;

import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import lowcrest.fault.BadInput;

/**
 * Takes one point from what the ledger holds to its end. For a whole sweep, the end is that of the first round after which the
 * sums hold enough errors; so it is the same round whoever ran the batches, and whatever they ran beyond it. A shard ends in the
 * same way, on its own sums and its own {@link Shard#goal}.
 */
final class PointCourse implements Schedule.Course<long[]> {
    private final Batches batches;
    private final long count;
    private final int point;
    private final Ledger ledger;
    private final Account account;
    private final BooleanSupplier stopped;
    private final double goal;

    /** Of the whole rounds, which are those that start before {@link #settledTo}. */
    private long[] sums;

    private long settledTo;
    private long due;
    private boolean ended;

    /** Of the batches that came in after a stop. They may have been cut short, so they are shown but never kept. */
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
        if (account.rounds(0, Schedule.END).stream().anyMatch(row -> row.length > batches.width())) {
            throw new BadInput(ShardCodec.MISFIT);
        }
        due = shards().mapToLong(this::nextBatchOf).min().orElseThrow();
        settle();
    }

    @Override
    public long due() {
        return ended || due >= count ? Schedule.END : due;
    }

    @Override
    public long after(long batch) {
        int step = ledger.only.isPresent() ? ledger.shardCount : 1;
        long next = batch + step;
        while (next < count && next < nextBatchOf(owner(next))) {
            next += step;
        }
        return next < count ? next : Schedule.END;
    }

    @Override
    public long[] run(long batch) {
        return batches.run(batch);
    }

    @Override
    public void take(long[] row) {
        if (stopped.getAsBoolean()) {
            late = Rounds.add(late, row);
            due = after(due);
        } else {
            account.addBatch(owner(due), roundOf(due), row);
            due = after(due);
            settle();
        }
    }

    /** The point's result; before its end, all that there is. */
    long[] sums() {
        return ended ? sums : Rounds.add(everything(), late);
    }

    long batchesHeld() {
        return shards().mapToLong(account::batches).sum();
    }

    /** About how many batches are still to be run, if errors go on coming as they have. */
    double batchesLacking() {
        double reach =
                Math.min((double) count, (double) batchesHeld() * goal / Math.max(1e-9, batches.found(everything())));
        return ended
                ? 0
                : shards().mapToDouble(shard -> Math.max(0, reach - (double) nextBatchOf(shard)) / ledger.shardCount)
                        .sum();
    }

    private long[] everything() {
        return account.rounds(settledTo, Schedule.END).stream().reduce(sums, Rounds::add);
    }

    /** Adds up the rounds that have become whole, until one brings enough. */
    private void settle() {
        long wholeTo = due >= count ? Schedule.END : roundOf(due);
        if (wholeTo == settledTo) {
            return;
        }
        for (long[] round : account.rounds(settledTo, wholeTo)) {
            sums = Rounds.add(sums, round);
            if (batches.found(sums) >= goal) {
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

    private long roundOf(long batch) {
        return batches.wanted() == Batches.ALL ? 0 : Rounds.start(batch);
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
