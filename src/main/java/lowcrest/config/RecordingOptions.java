package lowcrest.config;

import static lowcrest.config.Setting.Trait.OPERAND;

import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalDouble;
import lowcrest.fault.BadInput;
import lowcrest.recording.Datatype;
import lowcrest.recording.ReadOptions;
import lowcrest.recording.Recording;
import lowcrest.recording.Target;

/** The settings that say how a recording is read and stored. */
public record RecordingOptions(Values values) {
    /** Opens a recording. A command also keeps its outputs from replacing the recording's files. */
    public interface Opener {
        Recording open(Path name, ReadOptions options) throws IOException;
    }

    public static final String INPUT_HELP =
            "SigMF, WAV, .npy, .mat, CSV, an instrument's own file, or raw samples; - is standard input.";
    public static final String OUTPUT_HELP =
            "Its ending picks the format: sigmf, wav, npy, mat, csv, wv, C16, cs8, cu8, cs16, cf32 or cf64, and otherwise a SigMF pair; - is raw samples on standard output.";

    public static final Setting<Path> RECORDING =
            Setting.path("REC", "REC", INPUT_HELP).with(OPERAND);
    public static final Setting<String> FORMAT = Setting.text(
                    "format",
                    "NAME",
                    "Where the file does not say: cs8 (hackrf_transfer), cu8 (rtl_sdr), cs16 (UHD), cf32 (GNU Radio), cf64, a SigMF datatype such as ci16_be, or text.")
            .usual("");
    public static final Setting<Double> RATE = ProfileOptions.RATE
            .as(Quantities::hertz)
            .help("The recording's sample rate (default: from its header or its name).");
    public static final Setting<Double> FREQUENCY =
            RadioOptions.FREQUENCY.help("The recording's centre frequency (default: from its header or its name).");
    public static final Setting<Boolean> SWAP_IQ =
            Setting.flag("swap-iq", "Exchange I and Q, which mirrors the spectrum.");
    public static final Setting<String> SELECT = Setting.text(
                    "select",
                    "WHICH",
                    "Where the file holds several signals: a channel from 0, a MATLAB variable, a recording in an archive, or the I and Q columns of text, as in 2,3.")
            .usual("");
    public static final Setting<String> DATATYPE = Setting.text(
            "datatype",
            "TYPE",
            "Write the samples as cs8, cu8, cs16, cf32, cf64, or a SigMF datatype (default: by the ending, or one that loses nothing; cf32 on standard output).");

    public static final SettingGroup READING = SettingGroup.of(FORMAT, RATE, FREQUENCY, SWAP_IQ, SELECT);
    /** For a command whose rate and frequency are not the recording's. */
    public static final SettingGroup LAYOUT = SettingGroup.of(FORMAT, SWAP_IQ, SELECT);

    /** Opens a recording by {@link #READING}. */
    public Recording open(Path name, Opener opener) throws IOException {
        return opener.open(
                name, ranked(given(values.optionalDouble(RATE), values.optionalDouble(FREQUENCY)), FORMAT, RATE));
    }

    /** Opens a recording that stands for a radio, so that its rate is the radio's. */
    public Recording openAsRadio(Path name, OptionalDouble rateHz, Opener opener) throws IOException {
        return opener.open(name, ranked(given(rateHz, OptionalDouble.empty()), FORMAT, RadioOptions.RADIO_RATE));
    }

    /** With this format for samples, unless one was given. */
    public RecordingOptions orFormat(Datatype usual) {
        return values.has(FORMAT) ? this : new RecordingOptions(values.with(FORMAT, usual.label()));
    }

    private ReadOptions given(OptionalDouble rateHz, OptionalDouble frequencyHz) {
        return new ReadOptions(values.get(FORMAT), rateHz, frequencyHz, values.get(SWAP_IQ), values.get(SELECT));
    }

    /** Only what was typed beats what the file says. A configuration serves many runs, so its values become fallbacks. */
    public ReadOptions ranked(ReadOptions given, Setting<?> format, Setting<?> rate) {
        return new ReadOptions(
                values.isTyped(format) ? given.format() : "",
                values.isTyped(rate) ? given.sampleRateHz() : OptionalDouble.empty(),
                values.isTyped(FREQUENCY) ? given.frequencyHz() : OptionalDouble.empty(),
                given.swapIq(),
                given.select(),
                new ReadOptions.Fallbacks(given.format(), given.sampleRateHz(), given.frequencyHz()));
    }

    /** How the recording of {@code output} is to be stored. A format that cannot hold so many samples is refused. */
    public Target output(Datatype natural, long samples) {
        Target target = target(values.get(RunOptions.OUTPUT), natural);
        target.requireRoom(samples);
        return target;
    }

    /** How a recording of this name is to be stored; see {@link Target#of}. */
    public Target target(Path file, Datatype natural) {
        return Target.of(file, values.find(DATATYPE).map(RecordingOptions::datatype), natural);
    }

    private static Datatype datatype(String text) {
        return Datatype.named(text)
                .orElseThrow(() -> new BadInput("unknown datatype '" + text
                        + "'; choose from cs8, cu8, cs16, cf32 and cf64, or a SigMF datatype such as ci16_be"));
    }

    /** The recording's sample rate, for work that cannot do without it. */
    public static double requireRateHz(Recording recording) {
        return recording
                .sampleRate()
                .orElseThrow(() ->
                        new BadInput(recording.name() + " does not say its sample rate; give it, as in `rate` 2.4M"))
                .hz();
    }

    /** The recording that is named in place of a radio, unless the name looks like a slip of the keys. */
    public static Path inPlaceOfRadio(String radio) {
        RadioNames.refuseMisspelt(radio);
        return Path.of(radio);
    }

    /** Empty for NaN. */
    public static OptionalDouble known(double value) {
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }
}
