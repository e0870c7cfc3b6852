package lowcrest.lab.sweep;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Hands out numbered work to threads, and hands back the results in order. Work begun in vain is dropped. */
final class Schedule<R> {
    static final long END = Long.MAX_VALUE;

    /** A line of work. */
    interface Course<R> {
        /** The number whose result must be taken next, or {@link #END}. */
        long due();

        /** The number to run after this one, or {@link #END}. */
        long after(long number);

        /** Called on any thread. */
        R run(long number);

        /** Takes the result that is due. */
        void take(R result);
    }

    /** How far a course has come. */
    private static final class Queue<R> {
        final Course<R> course;
        final Map<Long, R> early = new HashMap<>();
        long next;
        int underWay;

        Queue(Course<R> course) {
            this.course = course;
            next = course.due();
        }
    }

    private record Claim<R>(Queue<R> queue, long number) {}

    private final Set<Queue<R>> open = new LinkedHashSet<>();
    private final AtomicBoolean stopped;

    /** A failure of any work sets {@code stopped}. */
    Schedule(List<? extends Course<R>> courses, AtomicBoolean stopped) {
        this.stopped = stopped;
        courses.stream().filter(course -> course.due() != END).forEach(course -> open.add(new Queue<>(course)));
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
            for (Claim<R> claim = claim(); claim != null; claim = claim()) {
                deliver(claim, claim.queue.course.run(claim.number));
            }
        } catch (RuntimeException | Error e) {
            stopped.set(true);
            throw e;
        }
    }

    /** The course with the least under way, which is the least likely to be wasted; of those, the one furthest behind. */
    private synchronized @Nullable Claim<R> claim() {
        Queue<R> best = open.stream()
                .filter(queue -> queue.next != END && !stopped.get())
                .min(Comparator.<Queue<R>>comparingInt(queue -> queue.underWay).thenComparingLong(queue -> queue.next))
                .orElse(null);
        if (best == null) {
            return null;
        }
        Claim<R> claim = new Claim<>(best, best.next);
        best.next = best.course.after(best.next);
        best.underWay++;
        return claim;
    }

    private synchronized void deliver(Claim<R> claim, R result) {
        Queue<R> queue = claim.queue;
        queue.early.put(claim.number, result);
        for (R due = queue.early.remove(queue.course.due());
                due != null;
                due = queue.early.remove(queue.course.due())) {
            queue.underWay--;
            queue.course.take(due);
        }
        if (queue.course.due() == END) {
            open.remove(queue);
        }
    }
}
