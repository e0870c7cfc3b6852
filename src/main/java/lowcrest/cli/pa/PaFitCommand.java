package lowcrest.cli.pa;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import lowcrest.amplifier.ModelFile;
import lowcrest.amplifier.fit.Fit;
import lowcrest.amplifier.fit.ModelChoice;
import lowcrest.amplifier.fit.Pair;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.config.Amplifiers;
import lowcrest.config.PaOptions;
import lowcrest.config.RunOptions;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.report.Report;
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

    PaFitCommand() {
        super(
                PaOptions.INPUT,
                PaOptions.OUTPUT,
                PaOptions.SAVE.alias("o"),
                PaOptions.MODEL,
                PaOptions.TEST_INPUT,
                PaOptions.TEST_OUTPUT,
                PairOptions.ALL,
                PaOptions.OUTPUT_DBM,
                PaOptions.INPUT_DBM,
                RunOptions.CSV);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        if (has(PaOptions.TEST_INPUT) != has(PaOptions.TEST_OUTPUT)) {
            throw new BadInput("give both --test-input and --test-output, or neither");
        }
        CalibrationOptions calibration = new CalibrationOptions(values());
        PairOptions pairs = new PairOptions(values());
        ModelChoice choice = Amplifiers.choice(get(PaOptions.MODEL));
        Outputs.Staged file = !has(PaOptions.SAVE) ? null : outputs.stage(get(PaOptions.SAVE));
        Consumer<Table> writeCsv = outputs.stageTable(find(RunOptions.CSV));
        PairOptions.Loaded train = pairs.load(get(PaOptions.INPUT), get(PaOptions.OUTPUT), outputs, this::warn)
                .forFitting();
        PairOptions.Loaded test = !has(PaOptions.TEST_INPUT)
                ? null
                : pairs.load(get(PaOptions.TEST_INPUT), get(PaOptions.TEST_OUTPUT), outputs, this::warn);
        if (test != null && train.conditions().rateDiffers(test.conditions().sampleRateHz())) {
            throw new BadInput("the test recordings are at another rate than the others; convert them first");
        }
        Pair pair = train.pair();
        Fit fit = Progress.showing(err(), () -> "fitting", () -> Fit.of(pair, choice, train.conditions()));
        fit = test == null ? fit : fit.scoredOn(test.pair());
        FitDoubts.ofFit(fit, pair, this::warn);

        double rateHz = train.conditions().sampleRateHz();
        Report report = new Report("Fitted " + fit.chosen().kind() + " to an NMSE of " + Units.db(fit.nmseDb())
                + (!has(PaOptions.SAVE) ? "; -o would save it." : ", and saved it as " + get(PaOptions.SAVE) + "."));
        describe(pair, train.samples(), rateHz, report);
        ModelReport.add(
                report,
                fit,
                pair,
                test == null ? "held-out samples" : "the test recordings",
                calibration,
                calibration.setUpGainDb());
        Samples modelled = Signals.through(Signals.scaled(pair.input(), fit.driveScale()), fit.amplifier()::amplify);
        Map<String, Samples> signals = new LinkedHashMap<>();
        signals.put("input", pair.input());
        signals.put("output, measured", pair.output());
        signals.put("output, modelled", modelled);
        ModelReport.addSignals(report, signals, rateHz);

        Table table = new Table(
                new Table.Column("model", "best of its kind", "%s"),
                new Table.Column("parameters", "parameters", "%d"),
                new Table.Column("nmse_db", "held-out NMSE, dB", "%.1f"));
        fit.tried().forEach(candidate -> table.add(candidate.kind(), candidate.parameters(), candidate.nmseDb()));
        writeCsv.accept(table);
        if (file != null) {
            file.write(ModelFile.write(fit.amplifier(), fit.closest()));
            file.keep();
        }
        return new Outcome(report.table("candidates", table), Optional.empty());
    }

    private static void describe(Pair pair, int samples, double rateHz, Report report) {
        double offsetHz = pair.cyclesPerSample() * rateHz;
        report.value("samples", samples)
                .value("sample_rate_hz", rateHz)
                .value("delay_samples", pair.delay())
                .value("cfo_hz", offsetHz)
                .value("clock_ppm", pair.clockPpm())
                .value("loops", pair.loops())
                .value("gaps", pair.gaps().size())
                .line(
                        "aligned",
                        Units.count(samples, "sample")
                                + (pair.loops() > 1 ? ", the mean of " + (int) pair.loops() + " loops" : "")
                                + String.format(
                                        Locale.ROOT,
                                        "; delay %.2f samples, clock %.1f ppm, carrier offset ",
                                        pair.delay(),
                                        pair.clockPpm())
                                + (Double.isNaN(rateHz)
                                        ? String.format(Locale.ROOT, "%.2g cycles a sample", pair.cyclesPerSample())
                                        : Units.si(Math.rint(offsetHz), "Hz")));
    }
}
