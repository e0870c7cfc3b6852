package lowcrest.cli.job;

import java.io.PrintWriter;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** One line on a terminal, redrawn while a command runs and wiped when it ends. It shows nothing anywhere else. */
public final class Progress {
    /** Work that has a result, and may fail. */
    public interface Work<T, E extends Exception> {
        T run() throws E;
    }

    private static final String WIPE = "\r\u001b[K";

    private final CountDownLatch done = new CountDownLatch(1);
    private final Thread painter;

    private Progress(PrintWriter err, Supplier<String> line) {
        painter = new Thread(() -> paint(err, line), "lowcrest-progress");
        painter.setDaemon(true);
        if (Boolean.getBoolean("lowcrest.terminal")) {
            painter.start();
        }
    }

    private void paint(PrintWriter err, Supplier<String> line) {
        // After Ctrl-C the shell's prompt should get a clean line.
        Thread wiper = new Thread(this::close, "lowcrest-wipe");
        Runtime.getRuntime().addShutdownHook(wiper);
        try {
            while (!done.await(200, TimeUnit.MILLISECONDS)) {
                err.print(WIPE + line.get());
                err.flush();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        err.print(WIPE);
        err.flush();
    }

    /** Runs {@code work} under a progress line. */
    public static <T, E extends Exception> T showing(PrintWriter err, Supplier<String> line, Work<T, E> work) throws E {
        Progress progress = new Progress(err, line);
        try {
            return work.run();
        } finally {
            progress.close();
        }
    }

    private void close() {
        done.countDown();
        try {
            painter.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
