package lowcrest.lab.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import lowcrest.fault.BadInput;
import org.jspecify.annotations.Nullable;

/**
 * Runs a sweep on several threads, which change nothing in its result. Points advance side by side, so a sweep that is stopped
 * has something for each. With a {@link Ledger} it runs one shard, goes on from earlier work, or finishes what joined shards lack.
 * A ledger serves one call of {@link #sum} or {@link #share}.
 */
public final class Sweeper {
    /** Makes one series' result from its SNRs and the sum of the rows at each. */
    public interface CurveMaker<T, R> {
        R of(T series, double[] snrsDb, List<long[]> rows);
    }

    /** The share of the heap for the threads' own buffers. The rest is for what they share, and for the collector. */
    private static final double HEAP_SHARE = 0.6;

    private volatile int threads;
    private final Supplier<Ledger> ledgers;
    private final AtomicLong trials = new AtomicLong();
    private final AtomicBoolean stopped = new AtomicBoolean();
    private volatile @Nullable Schedule schedule;
    private double lackingShare;

    /** One that runs any number of whole sweeps, and keeps nothing. */
    public Sweeper(int threads) {
        this(threads, () -> Ledger.of(Shard.WHOLE, 1));
    }

    public Sweeper(int threads, Ledger ledger) {
        this(threads, () -> ledger);
    }

    private Sweeper(int threads, Supplier<Ledger> ledgers) {
        if (threads < 1 || threads > 1024) {
            throw new BadInput("`threads` must be from 1 to 1024, got " + threads);
        }
        this.threads = threads;
        this.ledgers = ledgers;
    }

    /** Ends the sweep under way after its present batches, and any later one at once. Any thread may call it. */
    public void stop() {
        stopped.set(true);
    }

    public boolean isStopped() {
        return stopped.get();
    }

    /** Runs on fewer threads if the heap cannot hold so many that each take this much. Call it before the work. */
    public void keepWithinHeap(long bytesPerThread) {
        long affordable = (long) (HEAP_SHARE * (double) Runtime.getRuntime().maxMemory()) / bytesPerThread;
        threads = (int) Math.max(1, Math.min(threads(), affordable));
    }

    int threads() {
        return threads;
    }

    public int pointsLeft() {
        Schedule present = schedule;
        return present == null ? 0 : present.coursesLeft();
    }

    /** The frames or blocks sent so far. */
    public long trials() {
        return trials.get();
    }

    /** Adds to {@link #trials}; any thread may call it. */
    public void count(int moreTrials) {
        trials.addAndGet(moreTrials);
    }

    /** Estimates the batches that were still to run when {@link #sum} began, as a share of those that the ledger held. */
    public double lackingShare() {
        return lackingShare;
    }

    /** Runs the points, and returns the sum of each one's rows. */
    public List<long[]> sum(List<Batches> points) {
        Ledger ledger = ledgers.get();
        List<PointCourse> courses = IntStream.range(0, points.size())
                .mapToObj(n -> new PointCourse(points.get(n), n, ledger, stopped::get))
                .toList();
        double held = courses.stream().mapToDouble(PointCourse::batchesHeld).sum();
        lackingShare = courses.stream().mapToDouble(PointCourse::batchesLacking).sum() / Math.max(1, held);
        run(courses);
        return courses.stream().map(PointCourse::sums).toList();
    }

    /**
     * Runs a point for each series at each SNR, and returns a curve for each series. A row must start with its count of trials; a
     * point that a stopped sweep never began is left out.
     */
    public <T, R> List<R> curves(
            List<T> series, double[] snrsDb, BiFunction<T, Double, Batches> point, CurveMaker<T, R> curve) {
        List<Batches> points = new ArrayList<>();
        series.forEach(one -> Arrays.stream(snrsDb).forEach(db -> points.add(point.apply(one, db))));
        List<long[]> sums = sum(points);
        List<R> curves = new ArrayList<>();
        for (int n = 0; n < series.size(); n++) {
            List<long[]> rows = sums.subList(n * snrsDb.length, (n + 1) * snrsDb.length);
            double[] begunDb = IntStream.range(0, snrsDb.length)
                    .filter(at -> rows.get(at)[0] > 0)
                    .mapToDouble(at -> snrsDb[at])
                    .toArray();
            curves.add(curve.of(
                    series.get(n),
                    begunDb,
                    rows.stream().filter(row -> row[0] > 0).toList()));
        }
        return curves;
    }

    /** As {@link #each}, but a shard runs only its own jobs, and their steps are kept. */
    public <T, R> List<R> share(List<T> jobs, BiFunction<T, Steps, R> work) {
        Ledger ledger = ledgers.get();
        return each(
                IntStream.range(0, jobs.size()).filter(ledger::owns).boxed().toList(),
                job -> work.apply(jobs.get(job), new Steps(ledger, job, stopped::get)));
    }

    /** Runs independent jobs, and returns their results in order; fewer if it is stopped. Every shard runs them all. */
    public <T, R> List<R> each(List<T> jobs, Function<T, R> work) {
        Map<Long, R> results = new ConcurrentSkipListMap<>();
        LongFunction<long[]> batch = job -> {
            results.put(job, work.apply(jobs.get((int) job)));
            return new long[0];
        };
        Batches all = new Batches(jobs.size(), 0, batch, Batches.ALL, row -> 0);
        run(List.of(new PointCourse(all, 0, Ledger.of(Shard.WHOLE, 1), stopped::get)));
        return List.copyOf(results.values());
    }

    private void run(List<PointCourse> courses) {
        Schedule next = new Schedule(courses, stopped);
        schedule = next;
        next.run(threads);
    }
}
