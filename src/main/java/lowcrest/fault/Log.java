package lowcrest.fault;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.SubstituteLoggerFactory;

/**
 * Where every class gets its SLF4J logger. In another program the log belongs to that program's provider, and nothing here changes
 * it. In lowcrest's own process SLF4J is not even started unless the log is asked for.
 */
public final class Log {
    private static final int MOST_QUEUED_LINES = 10_000;
    private static final long LAST_LINES_MS = 500;

    /** Hands out silent loggers that can be connected later; null unless the log is held back. */
    private static @Nullable SubstituteLoggerFactory held;

    private Log() {}

    public static synchronized Logger of(Class<?> owner) {
        return held == null ? LoggerFactory.getLogger(owner) : held.getLogger(owner.getName());
    }

    /** Silences the log until {@link #show}. Only a {@code main} method may call it, and before anything else. */
    public static synchronized void holdBack() {
        held = new SubstituteLoggerFactory();
        held.postInitialization();
    }

    /** Prints a log that was held back on standard error from now on. Any other is left as it is. */
    public static synchronized void show() {
        if (held == null) {
            return;
        }
        Map.of("log.lowcrest", "debug", "showDateTime", "true", "showShortLogName", "true", "cacheOutputStream", "true")
                .forEach((key, value) -> System.getProperties().putIfAbsent("org.slf4j.simpleLogger." + key, value));
        PrintStream err = System.err;
        System.setErr(queued(err)); // slf4j-simple keeps the stream that it finds as it starts
        LoggerFactory.getILoggerFactory();
        System.setErr(err);
        held.getLoggers().forEach(logger -> logger.setDelegate(LoggerFactory.getLogger(logger.getName())));
        held = null;
    }

    /** A reader that stalls must not hold up a thread that has a transmitter to turn off, so lines queue, and then are dropped. */
    private static PrintStream queued(PrintStream err) {
        ExecutorService printer = new ThreadPoolExecutor(
                1,
                1,
                0,
                TimeUnit.SECONDS,
                new ArrayBlockingQueue<>(MOST_QUEUED_LINES),
                work -> {
                    Thread thread = new Thread(work, "lowcrest-log");
                    thread.setDaemon(true);
                    return thread;
                },
                new ThreadPoolExecutor.DiscardPolicy());
        Runtime.getRuntime()
                .addShutdownHook(new Thread(() -> CompletableFuture.runAsync(err::flush, printer)
                        .completeOnTimeout(null, LAST_LINES_MS, TimeUnit.MILLISECONDS)
                        .join()));
        return new PrintStream(OutputStream.nullOutputStream()) {
            @Override
            public void println(@Nullable String line) {
                printer.execute(() -> err.println(line));
            }

            @Override
            public void println(@Nullable Object line) {
                println(String.valueOf(line));
            }
        };
    }
}
