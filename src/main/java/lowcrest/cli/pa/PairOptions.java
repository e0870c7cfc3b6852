package lowcrest.cli.pa;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.fit.Aligner;
import lowcrest.amplifier.fit.Fit;
import lowcrest.amplifier.fit.Pair;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.RecordingOptions;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.lab.pa.AveragingRig;
import lowcrest.recording.ReadOptions;
import lowcrest.recording.Recording;
import lowcrest.recording.Stated;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How the recordings of an amplifier's input and output are read, which need not be alike. */
final class PairOptions {
    /**
     * The two, aligned, and the rate and carrier that they were made at.
     *
     * @param samples how many were aligned
     */
    record Loaded(Pair pair, int samples, Conditions conditions) {
        /** With only the samples that a fit uses, which frees the memory of the rest. */
        Loaded forFitting() {
            return new Loaded(Fit.excerpt(pair), samples, conditions);
        }
    }

    private static final int MAX_INPUT_SAMPLES = 1 << 22;

    @Mixin
    RecordingOptions reading = new RecordingOptions();

    @Option(
            names = "--output-rate",
            order = 46,
            paramLabel = "S/s",
            converter = Converters.Hertz.class,
            description = "The output's rate (default: its own, or else the input's). --rate is the input's.")
    @Nullable
    Double outputRateHz;

    @Option(
            names = "--output-format",
            order = 47,
            paramLabel = "NAME",
            description = "--format for the output, where it differs.")
    @Nullable
    String outputFormat;

    @Option(
            names = "--output-select",
            order = 48,
            paramLabel = "WHICH",
            description = "--select for the output, where it differs.")
    @Nullable
    String outputSelect;

    @Option(
            names = "--swap-output",
            order = 49,
            description = "Exchange I and Q of the output. --swap-iq is the input's.")
    boolean swapOutput;

    Loaded load(Path inputFile, Path outputFile, Outputs outputs, Consumer<String> warn) throws IOException {
        ReadOptions options = new ReadOptions(
                Objects.requireNonNullElse(outputFormat, reading.layout.format),
                RecordingOptions.optional(outputRateHz),
                reading.layout.ifTyped("--frequency", RecordingOptions.optional(reading.frequencyHz)),
                swapOutput,
                Objects.requireNonNullElse(outputSelect, reading.layout.select));
        options =
                reading.layout.ranked(options, outputFormat == null ? "--format" : "--output-format", "--output-rate");
        try (Recording in = reading.open(inputFile, outputs);
                Recording out = RecordingOptions.open(outputFile, options, outputs)) {
            Samples x = loadChecked(in, MAX_INPUT_SAMPLES, warn);
            Samples y = loadChecked(out, AveragingRig.MAX_CAPTURE, warn);
            FitDoubts.ofClipping(out, y, warn);
            double inputHz = in.sampleRate().or(out::sampleRate).map(Stated::hz).orElse(Double.NaN);
            double outputHz = out.sampleRate().map(Stated::hz).orElse(inputHz);
            if (outputRateHz != null && in.sampleRate().isEmpty()) {
                throw new BadInput(in.name() + " does not say its rate; with --output-rate, give --rate too");
            }
            double ratio = Double.isNaN(inputHz) ? 1 : outputHz / inputHz;
            double commonSamples = Math.min(x.capacity(), y.capacity() / ratio) * Math.min(1, ratio);
            Pair pair = Aligner.align(x, y, ratio);
            FitDoubts.ofAlignment(pair, commonSamples, warn);
            if (outputHz < 0.999 * inputHz) {
                warn.accept("the output was recorded at a lower rate than the input, so the model is for that rate");
            }
            double frequencyHz =
                    out.frequency().or(in::frequency).map(Stated::hz).orElse(Double.NaN);
            return new Loaded(
                    pair,
                    pair.length(),
                    new Conditions(outputHz < 0.999 * inputHz ? outputHz : inputHz, frequencyHz, Map.of()));
        }
    }

    static Samples loadChecked(Recording recording, int maxSamples, Consumer<String> warn) throws IOException {
        Samples samples = recording.load(maxSamples);
        Aligner.check(samples, recording.name());
        recording.warnings().forEach(warn);
        return samples;
    }
}
