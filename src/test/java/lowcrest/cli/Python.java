package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import lowcrest.Fixtures;

/** The system's Python, as an outside judge. */
final class Python {
    private static final String PROGRAM = "/usr/bin/python3";

    private Python() {}

    static void require(Path folder, String modules) throws IOException, InterruptedException {
        Fixtures.require(
                Files.exists(Path.of(PROGRAM))
                        && Run.process(folder, List.of(PROGRAM, "-c", "import " + modules))
                                        .exit()
                                == 0,
                "Python with " + modules);
    }

    /** Runs a script that must succeed, and returns what it printed. */
    static String run(Path folder, String script) throws IOException, InterruptedException {
        return output(folder, List.of(PROGRAM, "-c", script));
    }

    /** The same for a script's file. */
    static String run(Path folder, Path script, String... arguments) throws IOException, InterruptedException {
        return output(
                folder,
                Stream.concat(Stream.of(PROGRAM, script.toAbsolutePath().toString()), Stream.of(arguments))
                        .toList());
    }

    private static String output(Path folder, List<String> command) throws IOException, InterruptedException {
        Run run = Run.process(folder, command);
        assertEquals(0, run.exit(), run.err());
        return run.out();
    }
}
