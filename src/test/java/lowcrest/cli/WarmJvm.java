package lowcrest.cli;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.function.Uncheck;

/**
 * A JVM on the emulated air that runs one command after another, so that the radio tests wait for the compiler once and not for
 * each node. All of them work in one folder, and end with the tests' own JVM.
 */
final class WarmJvm {
    /** The emulation reads its settings from the environment, which Java cannot change. */
    interface Libc extends Library {
        int setenv(String name, String value, int overwrite);
    }

    private static final List<WarmJvm> ALL = new ArrayList<>();
    private static final String STOP = "stop";

    private final Process process;
    private final PrintWriter orders;
    private final BufferedReader exits;
    private Command last;

    /** One command, running or done. */
    final class Command implements AutoCloseable {
        private final Path out;
        private final Path err;
        private final CompletableFuture<Integer> exit = new CompletableFuture<>();

        private Command(Path folder, String settings, String words) throws IOException {
            out = Files.createTempFile(folder, "warm", ".out");
            err = Files.createTempFile(folder, "warm", ".err");
            orders.println(String.join("\t", settings, out.toString(), err.toString(), words));
            Thread waiter = new Thread(() -> exit.complete(
                    exits.lines().findFirst().map(Integer::valueOf).orElse(-1)));
            waiter.setDaemon(true);
            waiter.start();
        }

        String errorsSoFar() {
            return Uncheck.get(() -> Files.readString(err));
        }

        boolean isAlive() {
            return !exit.isDone();
        }

        Run await() throws IOException, InterruptedException, ExecutionException {
            return new Run(exit.get(), Files.readString(out), Files.readString(err));
        }

        /** Interrupts it and waits. If that does not end it, its JVM is ended. */
        @Override
        public void close() {
            if (isAlive()) {
                orders.println(STOP);
                if (exit.copy().completeOnTimeout(-1, 3, TimeUnit.SECONDS).join() == -1) {
                    process.descendants().forEach(ProcessHandle::destroyForcibly);
                    process.destroyForcibly().onExit().join();
                }
            }
        }
    }

    private WarmJvm(List<String> emulate, Path folder) throws IOException {
        List<String> line = new ArrayList<>(emulate);
        line.addAll(Run.java(WarmJvm.class, EmulatedAir.LAUNCHED_JVM + " -Xmx512m", "serve"));
        process = new ProcessBuilder(line)
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        orders = new PrintWriter(process.outputWriter(StandardCharsets.UTF_8), true);
        exits = process.inputReader(StandardCharsets.UTF_8);
    }

    /** Starts a command in the first JVM that is free. */
    static Command start(List<String> emulate, Path folder, String settings, String words) throws IOException {
        ALL.removeIf(jvm -> !jvm.process.isAlive());
        WarmJvm free =
                ALL.stream().filter(jvm -> !jvm.last.isAlive()).findFirst().orElse(null);
        if (free == null) {
            free = new WarmJvm(emulate, folder);
            ALL.add(free);
        }
        free.last = free.new Command(folder, settings, words);
        return free.last;
    }

    public static void main(String[] args) throws IOException {
        Libc libc = Native.load(Platform.C_LIBRARY_NAME, Libc.class);
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        Thread running = new Thread(() -> {});
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            if (line.equals(STOP)) {
                running.interrupt();
            } else {
                String[] order = line.split("\t", -1);
                libc.setenv("LOWCREST_EMULATE", order[0], 1);
                running = new Thread(() -> System.out.println(run(order[1], order[2], order[3])));
                running.start();
            }
        }
        System.exit(0);
    }

    private static int run(String outFile, String errFile, String words) {
        try (PrintWriter out = new PrintWriter(outFile, StandardCharsets.UTF_8);
                PrintWriter err = new PrintWriter(errFile, StandardCharsets.UTF_8)) {
            return Main.run(Run.words(words).toArray(String[]::new), out, err);
        } catch (IOException | RuntimeException | Error e) {
            return -2;
        }
    }
}
