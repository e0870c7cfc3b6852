package lowcrest.cli.job;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import lowcrest.report.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --csv}, where it writes the table that the command shows. */
public final class CsvOption {
    @Option(names = "--csv", order = 92, paramLabel = "FILE", description = "Also write the result's rows as CSV.")
    public @Nullable Path file;

    /** Checks at once that the file can be written, and returns what writes it. */
    public Consumer<Table> stage(Outputs outputs) throws IOException {
        return outputs.stageTable(file);
    }
}
