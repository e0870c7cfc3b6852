package lowcrest.cli.link;

import java.io.IOException;
import java.nio.file.Path;
import lowcrest.cli.job.Outputs;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --csv} of a node that sends. */
public final class FrameLogOption {
    @Option(
            names = "--csv",
            order = 92,
            paramLabel = "FILE",
            description = "Write a row for each frame sent: time, mode, tree, back-off, ACLR, EVM, and why.")
    @Nullable
    Path csv;

    public FrameLog open(Profile profile, Outputs outputs, @Nullable Timeline timeline) throws IOException {
        return new FrameLog(profile, csv == null ? null : outputs.stage(csv), timeline);
    }
}
