package lowcrest.cli.pa;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.ModelFile;
import lowcrest.amplifier.fit.Aligner;
import lowcrest.amplifier.fit.Fit;
import lowcrest.amplifier.fit.ModelChoice;
import lowcrest.amplifier.fit.Pair;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.config.Amplifiers;
import lowcrest.config.PaOptions;
import lowcrest.config.RecordingOptions;
import lowcrest.config.RunOptions;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.pa.AveragingRig;
import lowcrest.recording.ReadOptions;
import lowcrest.recording.Recording;
import lowcrest.recording.Stated;
import lowcrest.report.Report;
import lowcrest.report.Rows;
import lowcrest.report.Table;
import picocli.CommandLine.Command;

/** {@code lowcrest pa fit}. */
@Command(
        name = "fit",
        description = "Fit a model to recordings of an amplifier's input and output. They need not be aligned.",
        footer = {
            "",
            "Examples:",
            "  lowcrest pa fit --input sent.csv --output heard.csv --rate 800M -o amp.json --report amp.html",
            "  lowcrest pa fit --input stimulus --output heard.cs16 --output-rate 20M --model rapp"
        })
final class PaFitCommand extends Job {
    /**
     * An amplifier's input and output, aligned, and the rate and carrier that they were made at.
     *
     * @param samples how many were aligned
     */
    private record Loaded(Pair pair, int samples, Conditions conditions) {
        /** With only the samples that a fit uses, which frees the memory of the rest. */
        Loaded forFitting() {
            return new Loaded(Fit.excerpt(pair), samples, conditions);
        }
    }

    private static final int MAX_INPUT_SAMPLES = 1 << 22;

    PaFitCommand() {
        super(
                PaOptions.INPUT,
                PaOptions.OUTPUT,
                PaOptions.SAVE.alias("o"),
                PaOptions.MODEL,
                PaOptions.TEST_INPUT,
                PaOptions.TEST_OUTPUT,
                RecordingOptions.READING,
                PaOptions.OUTPUT_RATE,
                PaOptions.OUTPUT_FORMAT,
                PaOptions.OUTPUT_SELECT,
                PaOptions.SWAP_OUTPUT,
                PaOptions.OUTPUT_DBM,
                PaOptions.INPUT_DBM,
                RunOptions.CSV);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        if (has(PaOptions.TEST_INPUT) != has(PaOptions.TEST_OUTPUT)) {
            throw new BadInput("give both --test-input and --test-output, or neither");
        }
        Calibration calibration = new Calibration(values(), Optional.empty());
        ModelChoice choice = Amplifiers.choice(get(PaOptions.MODEL));
        Outputs.Staged file = !has(PaOptions.SAVE) ? null : outputs.stage(get(PaOptions.SAVE));
        stageCsv(outputs);
        Loaded train =
                load(get(PaOptions.INPUT), get(PaOptions.OUTPUT), outputs).forFitting();
        Loaded test = !has(PaOptions.TEST_INPUT)
                ? null
                : load(get(PaOptions.TEST_INPUT), get(PaOptions.TEST_OUTPUT), outputs);
        if (test != null && train.conditions().rateDiffers(test.conditions().sampleRateHz())) {
            throw new BadInput("the test recordings are at another rate than the others; convert them first");
        }
        Pair pair = train.pair();
        Fit fit = showing(() -> "fitting", () -> Fit.of(pair, choice, train.conditions()));
        fit = test == null ? fit : fit.scoredOn(test.pair());
        FitDoubts.ofFit(fit, pair, this::warn);

        double rateHz = train.conditions().sampleRateHz();
        Report report = new Report("Fitted " + fit.chosen().kind() + " to an NMSE of " + Units.db(fit.nmseDb())
                + (!has(PaOptions.SAVE) ? "; -o would save it." : ", and saved it as " + get(PaOptions.SAVE) + "."));
        describe(pair, train.samples(), rateHz, report);
        ModelReport.add(report, fit, pair, test == null ? "held-out samples" : "the test recordings", calibration);
        Samples modelled = Signals.through(Signals.scaled(pair.input(), fit.driveScale()), fit.amplifier()::amplify);
        Map<String, Samples> signals = new LinkedHashMap<>();
        signals.put("input", pair.input());
        signals.put("output, measured", pair.output());
        signals.put("output, modelled", modelled);
        ModelReport.addSignals(report, signals, rateHz);

        Table table = new Rows<>(fit.tried())
                .column("model", "best of its kind", "%s", tried -> tried.kind())
                .column("parameters", "parameters", "%d", tried -> tried.parameters())
                .column("nmse_db", "held-out NMSE, dB", "%.1f", tried -> tried.nmseDb());
        if (file != null) {
            file.keep(ModelFile.write(fit.amplifier(), fit.closest()));
        }
        return new Outcome(report.mainTable("candidates", table));
    }

    /** Reads and aligns the two recordings, which need not be alike in format or rate. */
    private Loaded load(Path inputFile, Path outputFile, Outputs outputs) throws IOException {
        ReadOptions options = new ReadOptions(
                find(PaOptions.OUTPUT_FORMAT).orElse(get(RecordingOptions.FORMAT)),
                values().optionalDouble(PaOptions.OUTPUT_RATE),
                values().onlyTyped().optionalDouble(RecordingOptions.FREQUENCY),
                get(PaOptions.SWAP_OUTPUT),
                find(PaOptions.OUTPUT_SELECT).orElse(get(RecordingOptions.SELECT)));
        options = recordings()
                .ranked(
                        options,
                        has(PaOptions.OUTPUT_FORMAT) ? PaOptions.OUTPUT_FORMAT : RecordingOptions.FORMAT,
                        PaOptions.OUTPUT_RATE);
        try (Recording in = recordings().open(inputFile, outputs::openRecording);
                Recording out = outputs.openRecording(outputFile, options)) {
            Samples x = FitDoubts.loadChecked(in, MAX_INPUT_SAMPLES, this::warn);
            Samples y = FitDoubts.loadChecked(out, AveragingRig.MAX_CAPTURE, this::warn);
            FitDoubts.ofClipping(out, y, this::warn);
            double inputHz = in.sampleRate().or(out::sampleRate).map(Stated::hz).orElse(Double.NaN);
            double outputHz = out.sampleRate().map(Stated::hz).orElse(inputHz);
            if (has(PaOptions.OUTPUT_RATE) && in.sampleRate().isEmpty()) {
                throw new BadInput(in.name() + " does not say its rate; with --output-rate, give --rate too");
            }
            double ratio = Double.isNaN(inputHz) ? 1 : outputHz / inputHz;
            double commonSamples = Math.min(x.capacity(), y.capacity() / ratio) * Math.min(1, ratio);
            Pair pair = Aligner.align(x, y, ratio);
            FitDoubts.ofAlignment(pair, commonSamples, this::warn);
            if (outputHz < 0.999 * inputHz) {
                warn("the output was recorded at a lower rate than the input, so the model is for that rate");
            }
            double frequencyHz =
                    out.frequency().or(in::frequency).map(Stated::hz).orElse(Double.NaN);
            return new Loaded(
                    pair,
                    pair.length(),
                    new Conditions(outputHz < 0.999 * inputHz ? outputHz : inputHz, frequencyHz, Map.of()));
        }
    }

    private static void describe(Pair pair, int samples, double rateHz, Report report) {
        double offsetHz = pair.cyclesPerSample() * rateHz;
        String length = Units.count(samples, "sample")
                + (pair.loops() > 1 ? ", the mean of " + (int) pair.loops() + " loops" : "");
        String offset = Double.isNaN(rateHz)
                ? Units.format("%.2g cycles a sample", pair.cyclesPerSample())
                : Units.si(Math.rint(offsetHz), "Hz");
        report.value("samples", samples)
                .value("sample_rate_hz", rateHz)
                .value("delay_samples", pair.delay())
                .value("cfo_hz", offsetHz)
                .value("clock_ppm", pair.clockPpm())
                .value("loops", pair.loops())
                .value("gaps", pair.gaps().size())
                .line(
                        "aligned",
                        "%s; delay %.2f samples, clock %.1f ppm, carrier offset %s",
                        length,
                        pair.delay(),
                        pair.clockPpm(),
                        offset);
    }
}
