package lowcrest.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A process that a test started, and ends when it is closed. */
final class Child implements AutoCloseable {
    final Process process;
    private final Path out;
    private final Path err;

    Child(Path folder, List<String> command, Map<String, String> environment) throws IOException {
        out = Files.createTempFile(folder, "child", ".out");
        err = Files.createTempFile(folder, "child", ".err");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().putAll(environment);
        process = builder.start();
    }

    /** Waits for it. The JVM's notice of the Vector API, which the launcher hides, is left out. */
    Run await() throws IOException, InterruptedException {
        int exit = process.waitFor();
        return new Run(exit, outputSoFar(), Files.readString(err).replaceFirst("WARNING: Using incubator.*\n", ""));
    }

    String outputSoFar() throws IOException {
        return Files.readString(out, StandardCharsets.ISO_8859_1);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
