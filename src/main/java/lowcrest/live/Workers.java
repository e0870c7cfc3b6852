package lowcrest.live;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * The server's few threads. A request that outlasts its time is interrupted, which closes its socket; so a client that never reads, or
 * never finishes its request, keeps one thread for that long and no longer.
 */
final class Workers implements Executor, AutoCloseable {
    static final int THREADS = 8;
    static final long LIMIT_MS = 3000;

    private static final int WAITING_REQUESTS = 64;
    private static final ThreadFactory DAEMONS = work -> {
        Thread thread = new Thread(work, "lowcrest-live");
        thread.setDaemon(true);
        return thread;
    };

    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, DAEMONS);
    private final ThreadPoolExecutor pool = new ThreadPoolExecutor(
            THREADS, THREADS, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(WAITING_REQUESTS), DAEMONS);

    Workers() {
        timer.setRemoveOnCancelPolicy(true);
    }

    /** With too many waiting it throws, and the server closes that connection. */
    @Override
    public void execute(Runnable request) {
        pool.execute(() -> {
            FutureTask<Boolean> task = new FutureTask<>(request, true);
            Future<?> limit = timer.schedule(() -> task.cancel(true), LIMIT_MS, TimeUnit.MILLISECONDS);
            task.run();
            limit.cancel(false);
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // it ends with the timer
    void repeat(Runnable work, long periodMs) {
        timer.scheduleWithFixedDelay(work, periodMs, periodMs, TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        pool.shutdownNow();
        timer.shutdownNow();
    }
}
