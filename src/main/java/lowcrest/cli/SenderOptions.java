package lowcrest.cli;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import lowcrest.frame.FrameHeader;
import lowcrest.link.LinkSettings;
import lowcrest.transport.FileSender;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code link} and {@code send} share: the file, and how it is sent. */
final class SenderOptions {
    @Parameters(paramLabel = "FILE", description = "The file to send.")
    Path file;

    @Mixin
    ModeOptions mode = new ModeOptions();

    @Option(
            names = "--link-id",
            order = 15,
            paramLabel = "N",
            converter = Converters.Count.class,
            description =
                    "0 to 65535; a receiver keeps to the first that it hears (default: from the file's contents).")
    @Nullable
    Integer linkId;

    @Option(
            names = "--csv",
            order = 92,
            paramLabel = "FILE",
            description = "Write a row for each frame sent: time, mode, tree, back-off, ACLR and EVM.")
    @Nullable
    Path csv;

    FileSender source(FileChannel input) throws IOException {
        return new FileSender(input, mode.linkFrameBytes());
    }

    LinkSettings settings(Profile profile, FileSender source, double timeoutS) {
        int id = linkId != null ? linkId : Math.floorMod(source.fingerprint(), FrameHeader.LINK_IDS);
        return new LinkSettings(profile, id, mode.choices(), mode.linkFrameBytes(), mode.trainingSpacing, timeoutS);
    }

    FrameLog log(Profile profile, Outputs outputs) throws IOException {
        return new FrameLog(profile, csv == null ? null : outputs.stage(csv));
    }
}
