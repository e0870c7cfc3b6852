package lowcrest.cli.pa;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.fit.Aligner;
import lowcrest.amplifier.fit.Fit;
import lowcrest.amplifier.fit.Pair;
import lowcrest.cli.job.Outputs;
import lowcrest.config.PaOptions;
import lowcrest.config.RecordingOptions;
import lowcrest.config.SettingGroup;
import lowcrest.config.Values;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.lab.pa.AveragingRig;
import lowcrest.recording.ReadOptions;
import lowcrest.recording.Recording;
import lowcrest.recording.Stated;

/** How the recordings of an amplifier's input and output are read, which need not be alike. */
record PairOptions(Values values) {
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

    static final SettingGroup ALL = SettingGroup.of(
            RecordingOptions.READING,
            PaOptions.OUTPUT_RATE,
            PaOptions.OUTPUT_FORMAT,
            PaOptions.OUTPUT_SELECT,
            PaOptions.SWAP_OUTPUT);

    Loaded load(Path inputFile, Path outputFile, Outputs outputs, Consumer<String> warn) throws IOException {
        RecordingOptions reading = new RecordingOptions(values);
        ReadOptions options = new ReadOptions(
                values.find(PaOptions.OUTPUT_FORMAT).orElse(values.get(RecordingOptions.FORMAT)),
                values.optionalDouble(PaOptions.OUTPUT_RATE),
                values.onlyTyped().optionalDouble(RecordingOptions.FREQUENCY),
                values.get(PaOptions.SWAP_OUTPUT),
                values.find(PaOptions.OUTPUT_SELECT).orElse(values.get(RecordingOptions.SELECT)));
        options = reading.ranked(
                options,
                values.has(PaOptions.OUTPUT_FORMAT) ? PaOptions.OUTPUT_FORMAT : RecordingOptions.FORMAT,
                PaOptions.OUTPUT_RATE);
        try (Recording in = reading.open(inputFile, outputs::openRecording);
                Recording out = outputs.openRecording(outputFile, options)) {
            Samples x = loadChecked(in, MAX_INPUT_SAMPLES, warn);
            Samples y = loadChecked(out, AveragingRig.MAX_CAPTURE, warn);
            FitDoubts.ofClipping(out, y, warn);
            double inputHz = in.sampleRate().or(out::sampleRate).map(Stated::hz).orElse(Double.NaN);
            double outputHz = out.sampleRate().map(Stated::hz).orElse(inputHz);
            if (values.has(PaOptions.OUTPUT_RATE) && in.sampleRate().isEmpty()) {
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
