package lowcrest.api;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import lowcrest.fault.BadInput;
import lowcrest.io.TemporaryFolder;

/** Two nodes over simulated air, with feedback, repeats and adaptation. It never opens a radio. */
public final class SimulatedLink {
    private static final int BAD_INPUT = 2;

    private SimulatedLink() {}

    /**
     * Sends bytes as {@code lowcrest link} sends a file, by way of a temporary folder. A link too poor to deliver them is a result,
     * not an exception.
     */
    public static LinkResult send(byte[] data, Settings settings) throws IOException {
        try (TemporaryFolder folder = TemporaryFolder.create()) {
            Path sent = Files.write(folder.path().resolve("sent"), data);
            Path received = folder.path().resolve("received");
            List<String> arguments =
                    new ArrayList<>(List.of("link", sent.toString(), "--output=" + received, "--json"));
            settings.options.forEach((key, value) -> arguments.add("--" + key + "=" + value));
            CommandResult run = Lowcrest.run(arguments.toArray(String[]::new));
            List<String> messages = run.messages().stream()
                    .map(line -> line.replaceFirst("^lowcrest: ", ""))
                    .toList();
            if (run.exitCode() == BAD_INPUT) {
                throw new BadInput(String.join("; ", messages));
            } else if (run.output().isEmpty()) {
                throw new IOException(String.join("; ", messages));
            }
            return new LinkResult(
                    run.output(), Files.exists(received) ? Files.readAllBytes(received) : new byte[0], messages);
        }
    }
}
