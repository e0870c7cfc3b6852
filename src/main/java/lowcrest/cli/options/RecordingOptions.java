package lowcrest.cli.options;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.Outputs;
import lowcrest.config.RadioNames;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.recording.Origin;
import lowcrest.recording.ReadOptions;
import lowcrest.recording.Recording;
import lowcrest.recording.Stated;
import lowcrest.report.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a command that reads recordings, and what its result says about them. */
public final class RecordingOptions {
    public static final String HELP =
            "SigMF, WAV, .npy, .mat, CSV, an instrument's own file, or raw samples; - is standard input.";

    @Mixin
    public LayoutOptions layout = new LayoutOptions();

    @Mixin
    RecordedRateOption rate = new RecordedRateOption();

    @Option(
            names = "--frequency",
            order = 42,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "The recording's centre frequency (default: from its header or its name).")
    public @Nullable Double frequencyHz;

    /** Opens a recording with these options. */
    public Recording open(Path name, Outputs outputs) throws IOException {
        return layout.open(name, rate.hz(), optional(frequencyHz), outputs);
    }

    /** Opens a recording, and keeps any output from replacing its files. */
    public static Recording open(Path name, ReadOptions options, Outputs outputs) throws IOException {
        Recording recording = Recording.open(name, options);
        try {
            for (Path file : recording.files()) {
                outputs.protect(file);
            }
        } catch (IOException | RuntimeException e) {
            recording.close();
            throw e;
        }
        return recording;
    }

    /** For a command that cannot do without the rate. */
    public static double requireRateHz(Recording recording) {
        return recording
                .sampleRate()
                .orElseThrow(() ->
                        new BadInput(recording.name() + " does not say its sample rate; give it, as in --rate 2.4M"))
                .hz();
    }

    /** Adds the format, rate and frequency and where each was learnt, and gives the warnings. Call it after reading. */
    public static void describe(Recording recording, Report report, Consumer<String> warn) {
        String type = recording.datatype().label();
        report.value("format", recording.format())
                .value("datatype", type)
                .value("format_from", recording.formatOrigin().label())
                .line("format", stored(recording.format(), type) + from(recording.formatOrigin()));
        add(report, "sample_rate", "rate", recording.sampleRate(), "S/s");
        add(report, "frequency", "centre", recording.frequency(), "Hz");
        report.value("warnings", recording.warnings());
        recording.warnings().forEach(warn);
    }

    /** Such as {@code wav, cs16}. */
    static String stored(String format, String type) {
        return format.equals(type) || format.equals("text") ? format : format + ", " + type;
    }

    /** The recording that {@code --radio} names, unless that looks like a slip of the keys. */
    public static Path inPlaceOfRadio(String radio) {
        RadioNames.refuseMisspelt(radio);
        return Path.of(radio);
    }

    /** Empty for NaN. */
    public static OptionalDouble known(double value) {
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    public static OptionalDouble optional(@Nullable Double value) {
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    /** In full, such as {@code 868.625 MHz}. */
    public static String exactly(double hz, String unit) {
        double size = Math.abs(hz);
        int step = size >= 1e6 ? 2 : size >= 1e3 ? 1 : 0;
        return Units.exact(Math.rint(hz * 1e3) / Math.pow(1e3, step + 1)) + " "
                + (step == 2 ? "M" : step == 1 ? "k" : "") + unit;
    }

    private static void add(Report report, String key, String label, Optional<Stated> stated, String unit) {
        report.value(key + "_hz", stated.map(Stated::hz).orElse(null))
                .value(
                        key + "_from",
                        stated.map(known -> known.origin().label()).orElse(null))
                .line(
                        label,
                        stated.map(known -> exactly(known.hz(), unit) + from(known.origin()))
                                .orElse("not stated"));
    }

    private static String from(Origin origin) {
        return " (from the " + origin.label() + ")";
    }
}
