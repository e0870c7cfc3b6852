package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lowcrest.dashboard.Http;
import lowcrest.report.Browser;

/** A command with a live page, on a thread of this process. */
final class Serving implements AutoCloseable {
    static final Pattern ADDRESS = Pattern.compile("the live page is at (http://127\\.0\\.0\\.1:\\d+/)");

    final String url;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();
    private final FutureTask<Integer> exit;
    private final CompletableFuture<Boolean> released = new CompletableFuture<>();
    private final Thread thread;

    /** As {@link Run#of}. The command is held where it has given its address, until {@link #release}. */
    Serving(String command, Object... values) throws InterruptedException {
        String[] words = Run.words(command + " --live 0", values).toArray(String[]::new);
        PrintWriter holding = new PrintWriter(err) {
            @Override
            public void flush() {
                if (ADDRESS.matcher(err.toString()).find()) {
                    released.join();
                }
            }
        };
        exit = new FutureTask<>(() -> Main.run(words, new PrintWriter(out), holding));
        thread = new Thread(exit);
        thread.start();
        Browser.await(
                "the page's address",
                () -> !thread.isAlive() || ADDRESS.matcher(err.toString()).find());
        Matcher address = ADDRESS.matcher(err.toString());
        assertTrue(address.find(), err.toString());
        url = address.group(1);
    }

    Serving release() {
        released.complete(true);
        return this;
    }

    /** Lets it run to its end, polling as a page does, and returns the last state. */
    JsonNode lastState() throws InterruptedException {
        JsonNode state = Http.get(url, "/state").json();
        release();
        while (!state.path("ended").asBoolean()) {
            Thread.sleep(100);
            state = Http.get(url, "/state").json();
        }
        return state;
    }

    Run await() {
        release();
        return new Run(assertDoesNotThrow(() -> exit.get(1, TimeUnit.MINUTES)), out.toString(), err.toString());
    }

    /** An interrupt ends {@code demo} as Ctrl-C does. */
    Run stop() {
        thread.interrupt();
        return await();
    }

    @Override
    public void close() {
        release().stop();
    }
}
