package lowcrest.lab.sweep;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Hands out the points' batches to threads, and gives each point its rows in order. A batch begun after its point has enough is dropped. */
final class Schedule {

    private record Claim(PointCourse course, long batch) {}

    private final Set<PointCourse> open = new LinkedHashSet<>();
    private final AtomicBoolean stopped;

    /** A failure of any work sets {@code stopped}. */
    Schedule(List<PointCourse> courses, AtomicBoolean stopped) {
        this.stopped = stopped;
        courses.stream().filter(course -> !course.isDone()).forEach(open::add);
    }

    synchronized int coursesLeft() {
        return open.size();
    }

    void run(int threads) {
        CompletableFuture<?>[] workers = new CompletableFuture<?>[threads];
        Arrays.setAll(
                workers,
                n -> CompletableFuture.runAsync(this::work, work -> new Thread(work, "lowcrest-sweep").start()));
        try {
            CompletableFuture.allOf(workers).join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private void work() {
        try {
            for (Claim claim = claim(); claim != null; claim = claim()) {
                deliver(claim, claim.course.batches.batch().apply(claim.batch));
            }
        } catch (RuntimeException | Error e) {
            stopped.set(true);
            throw e;
        }
    }

    /** Returns the next batch to run, or null if there is none. */
    private synchronized @Nullable Claim claim() {
        return open.stream()
                .filter(course -> course.next != PointCourse.END && !stopped.get())
                .min(PointCourse.LEAST_BUSY)
                .map(course -> new Claim(course, course.claim()))
                .orElse(null);
    }

    private synchronized void deliver(Claim claim, long[] row) {
        claim.course.deliver(claim.batch, row);
        if (claim.course.isDone()) {
            open.remove(claim.course);
        }
    }
}
