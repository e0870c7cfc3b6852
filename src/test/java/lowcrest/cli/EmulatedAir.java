package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import lowcrest.Fixtures;

/** One shared air of emulated radios under the real libraries, the programs run on it, and the radios' own log. */
final class EmulatedAir implements AutoCloseable {
    /** A line of the log; see native/README.md. */
    record Event(double timeS, String radio, String what, List<String> values) {
        double number(int index) {
            return Double.parseDouble(values.get(index));
        }
    }

    /** For a node that need not keep up with its radio. The scalar kernels need no warming, so it starts soonest. */
    static final String SCALAR_JVM =
            "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC --enable-native-access=ALL-UNNAMED -Xmx256m";

    /** As the launcher starts it. */
    static final String LAUNCHED_JVM =
            "@" + Path.of("src/main/jvm.options").toAbsolutePath() + " --enable-native-access=ALL-UNNAMED -Xmx256m";

    /** Only the vector kernels go to the optimising compiler: fast enough for 8 MS/s, and warm in half the time. */
    static final String JVM = LAUNCHED_JVM
            + " -XX:+UnlockDiagnosticVMOptions -XX:-DisplayVMOutput -XX:CompilerDirectivesFile="
            + Path.of("src/test/resources/kernels-only.json").toAbsolutePath();

    /** What {@link #lowcrest} starts with. */
    String jvm = JVM;

    private static final String EMULATE =
            Path.of("native/emulate").toAbsolutePath().toString();

    private static final AtomicBoolean READY = new AtomicBoolean();

    private final Path folder;
    private final List<Child> children = new ArrayList<>();
    private final List<WarmJvm.Command> commands = new ArrayList<>();

    EmulatedAir(Path folder) throws IOException, InterruptedException {
        this.folder = folder;
        if (!READY.get() && System.getProperty("os.name").equals("Linux")) {
            Child probe = start("", List.of("sh", "-c", "hackrf_info && SoapySDRUtil --probe=driver=hackrf,serial=1"));
            READY.set(probe.await().exit() == 0);
        }
        Fixtures.require(READY.get(), "what native/README.md lists");
        Files.createDirectories(log().getParent());
        Files.writeString(log(), "");
    }

    /** Gives the air's drivers and boards these habits, from the next time that they are opened. */
    void habits(String words) throws IOException {
        Files.writeString(log().resolveSibling("habits"), words);
    }

    /** Starts any program; {@code settings} are the emulation's, for this process alone. */
    Child start(String settings, List<String> command) throws IOException {
        List<String> line = new ArrayList<>(emulate());
        line.addAll(command);
        children.add(new Child(folder, line, Map.of("LOWCREST_EMULATE", settings)));
        return children.get(children.size() - 1);
    }

    /** In a process of its own, for a test that needs its signals or pipes. */
    Child lowcrest(String settings, String command) throws IOException {
        return start(settings, Run.java(jvm, command));
    }

    /** In a JVM that has run commands before. */
    WarmJvm.Command warm(String settings, String command) throws IOException {
        commands.add(WarmJvm.start(emulate(), folder, settings, command));
        return commands.get(commands.size() - 1);
    }

    List<Event> events(String radio, String what) throws IOException {
        return Files.readAllLines(log()).stream()
                .map(line -> List.of(line.split(" ", -1)))
                .filter(words -> words.size() >= 3)
                .map(words -> new Event(
                        Double.parseDouble(words.get(0)), words.get(1), words.get(2), words.subList(3, words.size())))
                .filter(event -> event.radio().matches(radio)
                        && (event.what() + " " + String.join(" ", event.values()))
                                .strip()
                                .matches(what))
                .toList();
    }

    /** The test's own timeout bounds the wait. */
    Event await(String radio, String what) throws IOException, InterruptedException {
        await(radio, what, events -> !events.isEmpty());
        return events(radio, what).get(0);
    }

    /** The first such event after a time. */
    Event awaitAfter(double timeS, String radio, String what) throws IOException, InterruptedException {
        Predicate<Event> later = event -> event.timeS() > timeS;
        await(radio, what, events -> events.stream().anyMatch(later));
        return events(radio, what).stream().filter(later).findFirst().orElseThrow();
    }

    /** Waits until a radio has sent far more than probes. */
    void awaitData(String radio) throws IOException, InterruptedException {
        await(
                radio,
                "burst .*",
                bursts -> bursts.stream().mapToDouble(burst -> burst.number(1)).sum() > 0.1);
    }

    private void await(String radio, String what, Predicate<List<Event>> enough)
            throws IOException, InterruptedException {
        while (!enough.test(events(radio, what))) {
            assertTrue(
                    children.stream().anyMatch(child -> child.process.isAlive())
                            || commands.stream().anyMatch(WarmJvm.Command::isAlive)
                            || enough.test(events(radio, what)),
                    radio + " never logged " + what);
            Thread.sleep(20);
        }
    }

    /** On the log's clock, which on Linux is also Java's. */
    static double nowS() {
        return System.nanoTime() * 1e-9;
    }

    @Override
    public void close() {
        // A HackRF's guard would outlive its JVM, and act on the next test's air.
        children.forEach(child -> child.process.descendants().forEach(ProcessHandle::destroyForcibly));
        children.forEach(Child::close);
        commands.forEach(WarmJvm.Command::close);
    }

    private List<String> emulate() {
        return List.of(EMULATE, "--air", folder.resolve("air").toString());
    }

    private Path log() {
        return folder.resolve("air/events.log");
    }
}
