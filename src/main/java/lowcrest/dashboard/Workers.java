package lowcrest.dashboard;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import lowcrest.fault.Log;
import org.slf4j.Logger;

/**
 * The server's few threads. A request that outlasts its time is interrupted, which closes its socket; so a client that never reads, or
 * never finishes its request, keeps one thread for that long and no longer.
 */
final class Workers implements Executor, AutoCloseable {
    private static final Logger LOG = Log.of(Workers.class);

    static final int THREADS = 8;
    static final long LIMIT_MS = 3000;

    private static final int WAITING_REQUESTS = 64;
    /** After a burst that loads the page, requests are served this far apart, so that no client can keep a core busy. */
    private static final long SPACING_NS = 40_000_000;

    private static final int BURST = 12;
    private static final ThreadFactory DAEMONS = work -> {
        Thread thread = new Thread(work, "lowcrest-live");
        thread.setDaemon(true);
        return thread;
    };

    /** A request may still set its limit while the server closes. */
    private final ScheduledThreadPoolExecutor timer =
            new ScheduledThreadPoolExecutor(1, DAEMONS, new ThreadPoolExecutor.DiscardPolicy());

    private final ThreadPoolExecutor pool = new ThreadPoolExecutor(
            THREADS, THREADS, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(WAITING_REQUESTS), DAEMONS);

    private long nextTurnNs = System.nanoTime() - BURST * SPACING_NS;

    Workers() {
        timer.setRemoveOnCancelPolicy(true);
    }

    /** With too many waiting it throws, and the server closes that connection. */
    @Override
    public void execute(Runnable request) {
        pool.execute(() -> {
            LockSupport.parkNanos(takeTurn());
            FutureTask<Boolean> task = new FutureTask<>(request, true);
            Future<?> limit = timer.schedule(() -> task.cancel(true), LIMIT_MS, TimeUnit.MILLISECONDS);
            task.run();
            limit.cancel(false);
        });
    }

    /** How long to wait for it. */
    private synchronized long takeTurn() {
        long nowNs = System.nanoTime();
        long waitNs = Math.max(nextTurnNs - nowNs, -BURST * SPACING_NS);
        nextTurnNs = nowNs + waitNs + SPACING_NS;
        return waitNs;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // it ends with the timer
    void repeat(Runnable work, long periodMs) {
        Runnable logged = () -> {
            try {
                work.run();
            } catch (RuntimeException | Error e) {
                LOG.warn("the live page has stopped updating", e); // the run is worth more than its page
                throw e;
            }
        };
        timer.scheduleWithFixedDelay(logged, periodMs, periodMs, TimeUnit.MILLISECONDS);
    }

    /** Takes no more requests, and gives those under way their time to be answered. */
    void finish() throws InterruptedException {
        pool.shutdown();
        pool.awaitTermination(LIMIT_MS, TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        pool.shutdownNow();
        timer.shutdownNow();
    }
}
