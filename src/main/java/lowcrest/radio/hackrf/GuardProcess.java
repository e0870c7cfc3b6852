package lowcrest.radio.hackrf;

import com.sun.jna.Native;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import lowcrest.radio.RadioException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** Runs one {@link HackRfGuard} for this JVM, from its first transmitting HackRF to its exit, and tells it which radios are open. */
public final class GuardProcess {
    private static final List<String> JVM_OPTIONS = List.of(
            "-Xmx16m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData",
            "--enable-native-access=ALL-UNNAMED");

    /** Options that are meant for lowcrest's own JVM, such as a debugger's port. */
    private static final List<String> OPTION_VARIABLES =
            List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

    private static final long EXIT_WAIT_MS = 1000;

    private static final List<String> SERIALS = new ArrayList<>();
    private static @Nullable Process guard;
    private static boolean exiting;

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(GuardProcess::exit, "lowcrest-guard"));
    }

    private GuardProcess() {}

    /** Returns once the radio would be switched off if this process died. Without that, it must not transmit. */
    public static synchronized void watch(String serial) {
        SERIALS.add(serial);
        try {
            if (guard == null || !guard.isAlive()) {
                guard = start();
            }
            tell(guard);
        } catch (IOException | URISyntaxException | FileSystemNotFoundException e) {
            SERIALS.remove(serial);
            throw new RadioException("cannot start the process that switches a HackRF off if lowcrest is killed ("
                    + e.getMessage() + "); run lowcrest from plain jar files, on a Java that has bin/java");
        }
    }

    /** Once the radio is closed. */
    public static synchronized void forget(String serial) {
        SERIALS.remove(serial);
        try {
            if (guard != null) {
                tell(guard);
                endIfDone(guard);
            }
        } catch (IOException gone) {
            // The next radio gets a new one.
        }
    }

    private static synchronized void exit() {
        exiting = true;
        if (guard != null) {
            endIfDone(guard);
        }
    }

    /** If a radio never closes, the guard stays, and deals with it once this process is gone. */
    private static void endIfDone(Process process) {
        if (exiting && SERIALS.isEmpty()) {
            process.destroyForcibly()
                    .onExit()
                    .completeOnTimeout(process, EXIT_WAIT_MS, TimeUnit.MILLISECONDS)
                    .join();
        }
    }

    private static void tell(Process process) throws IOException {
        Writer input = process.outputWriter(StandardCharsets.US_ASCII);
        for (String serial : SERIALS) {
            input.write("hackrf:" + serial + " ");
        }
        input.write('\n');
        input.flush();
    }

    /** Starts the guard, and waits until it is ready. It gets pipes of its own, and so holds none of the user's open. */
    private static Process start() throws IOException, URISyntaxException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(JVM_OPTIONS);
        System.getProperties().stringPropertyNames().stream()
                .filter(key -> key.matches("jna\\.(tmpdir|library\\.path|boot\\..*|no.*)|java\\.io\\.tmpdir"))
                .forEach(key -> command.add("-D" + key + "=" + System.getProperty(key)));
        String classPath =
                String.join(File.pathSeparator, home(HackRfGuard.class), home(Native.class), home(Logger.class));
        command.addAll(List.of("-cp", classPath, HackRfGuard.class.getName()));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        OPTION_VARIABLES.forEach(builder.environment()::remove);
        Process process = builder.start();
        List<String> said = new ArrayList<>();
        if (process.inputReader().lines().peek(said::add).noneMatch(HackRfGuard.READY::equals)) {
            throw new IOException(said.isEmpty() ? "it ended at once" : said.get(0));
        }
        return process;
    }

    /** The jar or folder that a class came from. */
    private static String home(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI())
                .toString();
    }
}
