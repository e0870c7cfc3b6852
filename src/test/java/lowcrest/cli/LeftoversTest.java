package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import lowcrest.cli.job.Outputs;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code kill -9} leaves is cleared by a later run, and nothing else is. */
@Tag("on-17")
@Timeout(120)
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class LeftoversTest {
    private static final String SWEEP = "papr --blocks 100 --threads 1 --json ";

    @TempDir
    Path logs;

    private Path folder;
    private String jvm;

    @BeforeEach
    void makeFolder() throws IOException {
        folder = Files.createDirectory(logs.resolve("work"));
        jvm = EmulatedAir.SCALAR_JVM + " -Djava.io.tmpdir=" + folder;
    }

    private List<String> names() {
        return Stream.of(folder.toFile().list()).sorted().toList();
    }

    private Child startUntil(List<String> command, Callable<Boolean> ready) throws Exception {
        Child child = new Child(logs, command, Map.of());
        try {
            while (!ready.call()) {
                assertFalse(child.process.waitFor(20, TimeUnit.MILLISECONDS), "it ended too soon");
            }
        } catch (Exception | AssertionError e) {
            child.close();
            throw e;
        }
        return child;
    }

    /** A command that has written the start of its output, and waits for more input. */
    private Child writing(String output) throws Exception {
        List<String> before = names();
        Child child = startUntil(
                Run.java(jvm, "convert - --format cs16 --rate 1M -o {}", folder.resolve(output)), () -> true);
        child.process.getOutputStream().write(new byte[1 << 20]);
        child.process.getOutputStream().flush();
        while (names().stream()
                .noneMatch(name ->
                        !before.contains(name) && folder.resolve(name).toFile().length() > 0)) {
            assertFalse(child.process.waitFor(20, TimeUnit.MILLISECONDS), "it ended too soon");
        }
        return child;
    }

    private void writeBeside(String name) throws IOException {
        Run.of(SWEEP + "--force --csv {}", folder.resolve(name)).done();
    }

    @Test
    void aKilledRunsFileGoesAndARunningOnesStays() throws Exception {
        try (Child running = writing("running.cs16")) {
            writing("killed.cs16").close();
            assertEquals(2, names().size());
            writeBeside("next.csv");
            assertEquals(2, names().size(), names().toString());
            running.process.getOutputStream().close();
            assertEquals(0, running.await().exit());
        }
        assertEquals(List.of("next.csv", "running.cs16"), names());
        assertEquals(1 << 20, Files.size(folder.resolve("running.cs16")));
    }

    /** Closing any handle on a file releases its process's lock on it. */
    @Test
    void aSecondOutputDoesNotExposeTheFirstToAnotherProcess() throws Exception {
        Path first = Files.writeString(folder.resolve("first"), "old");
        try (Outputs outputs = new Outputs(true)) {
            Outputs.Staged staged = outputs.stage(first);
            writeBeside("second.csv");
            Run.process(logs, Run.java(jvm, SWEEP + "--csv {}", folder.resolve("third.csv")))
                    .done();
            staged.write("new");
            staged.keep();
        }
        assertEquals("new", Files.readString(first));
    }

    @ParameterizedTest
    @CsvSource({SWEEP + "--checkpoint {}, .", "link captures/message.txt --waveform ofdm --json -o {}, out"})
    void checkpointsAndTransfersClearTheirFoldersToo(String command, String name) throws Exception {
        writing("killed.cs16").close();
        Run.of(command, folder.resolve(name)).done();
        assertEquals(1, names().size(), names().toString());
    }

    @Test
    void whatIsNotOursStays() throws Exception {
        writing("killed.cs16").close();
        String left = names().get(0);
        Path own = Files.move(folder.resolve(left), folder.resolve("copy of " + left));
        Files.createSymbolicLink(folder.resolve(left), own);
        Files.createFile(folder.resolve(".lowcrest-notes.part"));
        Files.createFile(folder.resolve(".lowcrest-123e4567-e89b-42d3-a456-426614174000.part"));
        writeBeside("next.csv");
        assertEquals(5, names().size(), names().toString());
    }

    /** Its lock may not show here. */
    @Test
    void anotherMachinesFileGoesOnlyIfItIsForTheSameOutputAndLongUnwritten() throws Exception {
        writing("out.cs16").close();
        String left = names().get(0);
        Path foreign =
                Files.move(folder.resolve(left), folder.resolve(left.replaceFirst("-[0-9a-f]{8}-", "-00000000-")));
        Files.setLastModifiedTime(foreign, FileTime.fromMillis(System.currentTimeMillis()));
        writeBeside("out.cs16");
        Files.setLastModifiedTime(foreign, FileTime.fromMillis(0));
        writeBeside("other.csv");
        assertTrue(Files.exists(foreign));
        writeBeside("out.cs16");
        assertEquals(List.of("other.csv", "out.cs16"), names());
    }

    @Test
    void aStreamsSpoolIsPrivateAndHasNoName() throws Exception {
        List<Path> spools = new ArrayList<>();
        try (Child child = new Child(logs, Run.java(jvm, "receive --radio - --format cs16 -o -"), Map.of())) {
            child.process.getOutputStream().write(new byte[1 << 22]);
            try (Stream<Path> open = Files.list(Path.of("/proc", Long.toString(child.process.pid()), "fd"))) {
                for (Path descriptor : open.toList()) {
                    if (Files.readSymbolicLink(descriptor).startsWith(folder.toRealPath())) {
                        spools.add(descriptor);
                        assertEquals(0, (int) Files.getAttribute(descriptor, "unix:mode") & 077);
                    }
                }
            }
        }
        assertEquals(1, spools.size());
        assertEquals(List.of(), names());
    }
}
