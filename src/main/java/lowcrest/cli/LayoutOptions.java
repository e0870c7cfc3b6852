package lowcrest.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalDouble;
import lowcrest.recording.ReadOptions;
import lowcrest.recording.Recording;
import picocli.CommandLine.Option;

/** The part of {@link RecordingOptions} for commands whose {@code --rate} or {@code --frequency} means something else. */
final class LayoutOptions {
    @Option(
            names = "--format",
            order = 40,
            paramLabel = "NAME",
            description =
                    "Where the file does not say: cs8 (hackrf_transfer), cu8 (rtl_sdr), cs16 (UHD), cf32 (GNU Radio), cf64, a SigMF datatype such as ci16_be, or text.")
    String format = "";

    @Option(names = "--swap-iq", order = 43, description = "Exchange I and Q, which mirrors the spectrum.")
    boolean swapIq;

    @Option(
            names = "--select",
            order = 44,
            paramLabel = "WHICH",
            description =
                    "Where the file holds several signals: a channel from 0, a MATLAB variable, a recording in an archive, or the I and Q columns of text, as in 2,3.")
    String select = "";

    Recording open(Path name, OptionalDouble rateHz, OptionalDouble frequencyHz, Outputs outputs) throws IOException {
        return RecordingOptions.open(name, new ReadOptions(format, rateHz, frequencyHz, swapIq, select), outputs);
    }
}
