package lowcrest.lab;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a sweep's points on several threads, in batches. A batch depends only on its number, and a point takes its batches in
 * that order and decides after each whether it has enough. So the threads change nothing: a batch begun in vain is dropped.
 * Points advance side by side, so a sweep that is stopped has something for each.
 */
public final class Sweeper {
    /** One point of a sweep. */
    interface Point<B> {
        /** The most batches that it can need. */
        long batches();

        /** Called on any thread. */
        B run(long batch);

        /** Called in order, one at a time; true if that was enough. */
        boolean take(B result);
    }

    private final int threads;
    private final AtomicLong pointsLeft = new AtomicLong();
    private final AtomicLong trials = new AtomicLong();
    private volatile boolean stopped;

    public Sweeper(int threads) {
        if (threads < 1 || threads > 1024) {
            throw new IllegalArgumentException("--threads must be from 1 to 1024, got " + threads);
        }
        this.threads = threads;
    }

    /** Ends the sweep under way after its present batches, and any later one at once. Any thread may call it. */
    public void stop() {
        stopped = true;
    }

    public boolean isStopped() {
        return stopped;
    }

    public long pointsLeft() {
        return pointsLeft.get();
    }

    /** The frames or blocks sent so far. */
    public long trials() {
        return trials.get();
    }

    /** Runs independent jobs, and returns their results in order; fewer if it is stopped. */
    public <T, R> List<R> each(List<T> jobs, Function<T, R> work) {
        List<R> results = new ArrayList<>();
        run(List.of(new Point<R>() {
            @Override
            public long batches() {
                return jobs.size();
            }

            @Override
            public R run(long batch) {
                return work.apply(jobs.get((int) batch));
            }

            @Override
            public boolean take(R result) {
                results.add(result);
                return false;
            }
        }));
        return results;
    }

    /** Adds to {@link #trials}; any thread may call it. */
    public void count(int moreTrials) {
        trials.addAndGet(moreTrials);
    }

    <B> void run(List<? extends Point<B>> points) {
        Schedule<B> schedule = new Schedule<>(points);
        List<CompletableFuture<Void>> workers = IntStream.range(0, threads)
                .mapToObj(n ->
                        CompletableFuture.runAsync(schedule::work, work -> new Thread(work, "lowcrest-sweep").start()))
                .toList();
        try {
            CompletableFuture.allOf(workers.toArray(CompletableFuture<?>[]::new))
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** How far a point has come. */
    private static final class Queue<B> {
        final Point<B> point;
        final Map<Long, B> early = new HashMap<>();
        long issued;
        long taken;

        Queue(Point<B> point) {
            this.point = point;
        }
    }

    private record Claim<B>(Queue<B> queue, long batch) {}

    private final class Schedule<B> {
        private final Set<Queue<B>> open = new LinkedHashSet<>();

        Schedule(List<? extends Point<B>> points) {
            points.forEach(point -> open.add(new Queue<>(point)));
            pointsLeft.set(open.size());
        }

        void work() {
            try {
                for (Claim<B> claim = claim(); claim != null; claim = claim()) {
                    deliver(claim, claim.queue.point.run(claim.batch));
                }
            } catch (RuntimeException | Error e) {
                stop();
                throw e;
            }
        }

        /** The point with the least under way, which is the least likely to be wasted; of those, the one furthest behind. */
        private synchronized @Nullable Claim<B> claim() {
            Optional<Queue<B>> next = open.stream()
                    .filter(queue -> !stopped && queue.issued < queue.point.batches())
                    .min(Comparator.<Queue<B>>comparingLong(queue -> queue.issued - queue.taken)
                            .thenComparingLong(queue -> queue.issued));
            return next.isEmpty() ? null : new Claim<>(next.get(), next.get().issued++);
        }

        private synchronized void deliver(Claim<B> claim, B result) {
            Queue<B> queue = claim.queue;
            queue.early.put(claim.batch, result);
            for (B due = queue.early.remove(queue.taken);
                    due != null && open.contains(queue);
                    due = queue.early.remove(queue.taken)) {
                queue.taken++;
                if (queue.point.take(due) || queue.taken == queue.point.batches()) {
                    open.remove(queue);
                    pointsLeft.set(open.size());
                }
            }
        }
    }
}
