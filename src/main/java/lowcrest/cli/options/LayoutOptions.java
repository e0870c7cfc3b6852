package lowcrest.cli.options;

import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalDouble;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.cli.job.Outputs;
import lowcrest.recording.ReadOptions;
import lowcrest.recording.Recording;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The part of {@link RecordingOptions} for commands whose {@code --rate} or {@code --frequency} means something else. */
public final class LayoutOptions {
    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    @Option(
            names = "--format",
            order = 40,
            paramLabel = "NAME",
            description =
                    "Where the file does not say: cs8 (hackrf_transfer), cu8 (rtl_sdr), cs16 (UHD), cf32 (GNU Radio), cf64, a SigMF datatype such as ci16_be, or text.")
    public String format = "";

    @Option(names = "--swap-iq", order = 43, description = "Exchange I and Q, which mirrors the spectrum.")
    public boolean swapIq;

    @Option(
            names = "--select",
            order = 44,
            paramLabel = "WHICH",
            description =
                    "Where the file holds several signals: a channel from 0, a MATLAB variable, a recording in an archive, or the I and Q columns of text, as in 2,3.")
    public String select = "";

    /** Opens a recording whose rate is the command's {@code --rate}. */
    public Recording open(Path name, OptionalDouble rateHz, OptionalDouble frequencyHz, Outputs outputs)
            throws IOException {
        ReadOptions given = new ReadOptions(format, rateHz, frequencyHz, swapIq, select);
        return RecordingOptions.open(name, ranked(given, "--format", "--rate"), outputs);
    }

    /**
     * Opens a recording that stands for a radio, so that its rate is {@code --radio-rate}.
     *
     * @param usualFormat for samples of which nothing else says how they are stored; empty refuses those
     */
    public Recording openAsRadio(Path name, OptionalDouble rateHz, String usualFormat, Outputs outputs)
            throws IOException {
        ReadOptions given = new ReadOptions(
                format.isEmpty() ? usualFormat : format, rateHz, OptionalDouble.empty(), swapIq, select);
        return RecordingOptions.open(name, ranked(given, "--format", "--radio-rate"), outputs);
    }

    /** Only what was typed beats the file. A configuration serves many runs, so its values become fallbacks. */
    public ReadOptions ranked(ReadOptions given, String formatOption, String rateOption) {
        return new ReadOptions(
                ExclusiveOptions.typed(command, formatOption) ? given.format() : "",
                ifTyped(rateOption, given.sampleRateHz()),
                ifTyped("--frequency", given.frequencyHz()),
                given.swapIq(),
                given.select(),
                new ReadOptions.Fallbacks(given.format(), given.sampleRateHz(), given.frequencyHz()));
    }

    /** Empty unless the option was typed. */
    public OptionalDouble ifTyped(String option, OptionalDouble value) {
        return ExclusiveOptions.typed(command, option) ? value : OptionalDouble.empty();
    }
}
