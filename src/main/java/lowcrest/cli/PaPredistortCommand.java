package lowcrest.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.LearnedPredistorter;
import lowcrest.amplifier.ModelFile;
import lowcrest.amplifier.fit.Fit;
import lowcrest.amplifier.fit.Pair;
import lowcrest.dsp.Bands;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Signals;
import lowcrest.lab.pa.Comparison;
import lowcrest.lab.pa.PredistortionTrial;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.Recording;
import lowcrest.recording.Stated;
import lowcrest.report.Figure;
import lowcrest.report.Report;
import lowcrest.report.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lowcrest pa predistort}. */
@Command(
        name = "predistort",
        description =
                "Learn a predistorter from an amplifier's model, and score it at equal output power on samples that it has not seen.",
        footer = {
            "",
            "Examples:",
            "  lowcrest pa predistort --pa amp.json --input sent.csv --bandwidth 200M --save dpd.json",
            "  lowcrest pa predistort --pa amp.json --input sent.csv --score-on second-fit.json --lower 2 -o drive"
        })
final class PaPredistortCommand extends Job {
    private static final int MAX_SAMPLES = 1 << 20;
    private static final double SUGGESTED_LOWER_DB = 2;

    @Option(
            names = "--pa",
            order = 1,
            required = true,
            paramLabel = "MODEL",
            description = "A model from 'pa fit' or 'pa measure', or rapp[:p=2,sat=0.5].")
    String amplifier;

    @Option(
            names = "--input",
            order = 2,
            required = true,
            paramLabel = "REC",
            description = "The drive as it is without predistortion: " + RecordingOptions.HELP)
    Path input;

    @Option(
            names = "--bandwidth",
            order = 3,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description =
                    "The channel's width, for ACLR (default: from the width that holds 99%% of the input's power).")
    @Nullable
    Double bandwidthHz;

    @Option(
            names = "--score-on",
            order = 4,
            paramLabel = "MODEL",
            description = "Score on another model of the same amplifier, which is the fairer test.")
    @Nullable
    String scoreOn;

    @Option(
            names = "--lower",
            order = 5,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description = "Work at so much less output power than the input gives (default: 0).")
    double lowerDb;

    @Option(
            names = {"-o", "--output"},
            order = 6,
            paramLabel = "REC",
            description = "Write the predistorted drive. " + RecordingOutput.HELP)
    @Nullable
    Path output;

    @Option(names = "--save", order = 7, paramLabel = "DPD.json", description = "Write the predistorter, for --dpd.")
    @Nullable
    Path saved;

    @Option(
            names = "--tx-gain",
            order = 8,
            paramLabel = "DB",
            description =
                    "The transmit gain at which the amplifier was recorded. Like --frequency, it is noted in the saved file.")
    @Nullable
    String transmitGain;

    @Mixin
    RecordingOptions reading = new RecordingOptions();

    @Mixin
    DatatypeOption datatype = new DatatypeOption();

    @Option(names = "--csv", order = 92, paramLabel = "FILE", description = "Also write the table as CSV.")
    @Nullable
    Path csv;

    @Override
    Outcome run(Outputs outputs) throws IOException {
        if (!(lowerDb >= 0 && lowerDb <= 40)) {
            throw new IllegalArgumentException("--lower must be from 0 to 40 dB, got " + lowerDb);
        }
        FittedAmplifier model = Amplifiers.model(amplifier);
        FittedAmplifier scorer = scoreOn == null ? model : Amplifiers.model(scoreOn);
        Outputs.Staged file = saved == null ? null : outputs.stage(saved);
        Consumer<Table> writeCsv = outputs.stageTable(csv);
        Samples signal;
        Conditions conditions;
        try (Recording in = reading.open(input, outputs)) {
            signal = PaFitCommand.loadChecked(in, MAX_SAMPLES, this);
            if (signal.capacity() < PredistortionTrial.MIN_SAMPLES) {
                throw new IllegalArgumentException(in.name() + " has too few samples, " + signal.capacity()
                        + "; a predistorter needs " + PredistortionTrial.MIN_SAMPLES);
            }
            conditions = conditions(in, model.conditions());
        }
        double rateHz = conditions.sampleRateHz();
        Samples drive = Signals.scaled(signal, Fit.driveScale(signal));
        double share = bandShare(drive, rateHz);
        Amplifiers.checkRate(amplifier, model, rateHz, this::warn);
        if (scoreOn != null) {
            Amplifiers.checkRate(scoreOn, scorer, rateHz, this::warn);
        }
        RecordingOutput recording = output == null
                ? null
                : new RecordingOutput(
                        outputs,
                        datatype.target(output, Datatype.CF32),
                        Metadata.of(RecordingOptions.known(rateHz), RecordingOptions.known(conditions.frequencyHz()))
                                .withDescription("Predistorted"));

        List<PredistortionTrial> trials = Progress.showing(
                err(),
                () -> "learning",
                () -> DoubleStream.of(0, 1, 2, 3)
                        .parallel()
                        .mapToObj(db -> PredistortionTrial.of(model, scorer, drive, lowerDb + db, share))
                        .toList());
        PredistortionTrial trial = trials.get(0);
        Table table = table(trials, scorer, rateHz);
        Report report = describe(trials, scorer, !ModelFile.same(model, scorer), rateHz)
                .table(table)
                .value("rows", table.records());
        writeCsv.accept(table);

        LearnedPredistorter predistorter = trial.learn(model).under(conditions);
        report.value("parameters", predistorter.inverse().parameters());
        if (recording != null) {
            // In the input's own units, such as volts, so that it can be played in its place.
            recording.writer.write(
                    Signals.scaled(trial.drive(predistorter), 1 / Fit.driveScale(signal)), drive.capacity());
            recording.keep(this::warn);
            recording.describe(report);
        }
        if (file != null) {
            file.write(ModelFile.write(predistorter));
            file.keep();
            report.line("saved", saved + ", for --dpd");
        }
        return new Outcome(report, Optional.empty());
    }

    private Conditions conditions(Recording in, Conditions fitted) {
        return new Conditions(
                in.sampleRate().map(Stated::hz).orElse(fitted.sampleRateHz()),
                reading.frequencyHz != null || Double.isNaN(fitted.frequencyHz())
                        ? in.frequency().map(Stated::hz).orElse(Double.NaN)
                        : fitted.frequencyHz(),
                transmitGain == null ? fitted.gainsDb() : RadioOptions.notedGains(transmitGain));
    }

    private double bandShare(Samples drive, double rateHz) {
        if (bandwidthHz != null && Double.isNaN(rateHz)) {
            throw new IllegalArgumentException(
                    "neither the input nor the model says its sample rate; with --bandwidth, give --rate");
        }
        double share = bandwidthHz == null ? Bands.occupiedShare(drive) / 0.99 : bandwidthHz / rateHz;
        if (!(share >= 0.005 && share <= Bands.WIDEST_CHANNEL)) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "the sample rate is %.3g times the channel's width; it must be from 3.2, to hold the neighbours, to 200",
                    1 / share));
        }
        return share;
    }

    private Report describe(List<PredistortionTrial> trials, FittedAmplifier scorer, boolean other, double rateHz) {
        PredistortionTrial trial = trials.get(0);
        PredistortionTrial lower = trials.get((int) SUGGESTED_LOWER_DB);
        String where = other ? "another model" : "the model that it learnt from";
        Report report = new Report("Predistortion takes ACLR from " + change(trial) + ", on " + where + ".")
                .value("aclr_before_db", trial.aclrDb(trial.before()))
                .value("aclr_after_db", trial.aclrDb(trial.after()))
                .value("evm_before_db", trial.evmDb(trial.before()))
                .value("evm_after_db", trial.evmDb(trial.after()))
                .value("power_change_db", trial.powerChangeDb())
                .value("backoff_db", trial.backoffDb())
                .value("basis", basis(trial, scorer, rateHz))
                .value("scored_on", other ? "other" : "own")
                .value("saturated", trial.isSaturated())
                .value("bandwidth_hz", trial.bandShare() * rateHz)
                .line(
                        "scored on",
                        other
                                ? String.valueOf(scoreOn)
                                : amplifier
                                        + ", whose errors it cancels too; a real amplifier gives less (see --score-on)")
                .line(
                        "channel",
                        (Double.isNaN(rateHz)
                                        ? String.format(Locale.ROOT, "%.3f of the sample rate", trial.bandShare())
                                        : Units.si(trial.bandShare() * rateHz, "Hz"))
                                + (bandwidthHz == null ? " wide, from the input's spectrum" : " wide"))
                .line("the input's own ACLR", Units.db(Bands.aclrDb(trial.wanted(), trial.bandShare())));
        if (trial.isSaturated()) {
            report.line(
                    "saturated",
                    "the peaks need " + Units.db(trial.peakShortfallDb())
                            + " more than the amplifier gives, and clipping them alone leaves "
                            + Units.db(trial.clippedAclrDb()) + ". "
                            + Units.exact(SUGGESTED_LOWER_DB) + " dB more back-off (--lower "
                            + Units.exact(lower.lowerDb())
                            + ") takes ACLR from " + change(lower));
        }
        Map<String, Samples> signals = new LinkedHashMap<>();
        signals.put("input", trial.wanted());
        signals.put("output", trial.before().output());
        signals.put("output, predistorted", trial.after().output());
        signals.put("predistorted drive", trial.after().input());
        ModelReport.addSignals(report, signals, rateHz);
        report.figure(againstBackoff("ACLR", trials, PredistortionTrial::aclrDb));
        return report.figure(againstBackoff("EVM", trials, PredistortionTrial::evmDb));
    }

    private static Figure againstBackoff(
            String name, List<PredistortionTrial> trials, ToDoubleBiFunction<PredistortionTrial, Pair> figure) {
        Function<Function<PredistortionTrial, Pair>, List<Figure.Point>> points = side -> trials.stream()
                .map(trial -> Figure.Point.of(trial.backoffDb(), figure.applyAsDouble(trial, side.apply(trial))))
                .toList();
        return new Figure(
                        name + ", modelled",
                        Figure.Axis.linear("output back-off, dB"),
                        Figure.Axis.linear(name + ", dB"))
                .curve("without", Figure.Style.MEASURED, points.apply(PredistortionTrial::before))
                .curve("predistorted", Figure.Style.MEASURED, points.apply(PredistortionTrial::after));
    }

    private static Table table(List<PredistortionTrial> trials, FittedAmplifier scorer, double rateHz) {
        Table table = new Table(
                new Table.Column("lower_db", "lower by, dB", "%.1f"),
                new Table.Column("backoff_db", "back-off", "%.1f"),
                new Table.Column("aclr_before_db", "ACLR before", "%.1f"),
                new Table.Column("aclr_after_db", "after", "%.1f"),
                new Table.Column("evm_before_db", "EVM before", "%.1f"),
                new Table.Column("evm_after_db", "after", "%.1f"),
                new Table.Column("power_change_db", "power change", "%+.2f"),
                new Table.Column("basis", "basis", "%s"));
        trials.forEach(trial -> table.add(
                trial.lowerDb(),
                trial.backoffDb(),
                trial.aclrDb(trial.before()),
                trial.aclrDb(trial.after()),
                trial.evmDb(trial.before()),
                trial.evmDb(trial.after()),
                trial.powerChangeDb(),
                basis(trial, scorer, rateHz)));
        return table;
    }

    private static String basis(PredistortionTrial trial, FittedAmplifier scorer, double rateHz) {
        boolean covered = scorer.covers(Signals.powerDbfs(trial.before().input()), Bands.occupiedShare(trial.wanted()))
                && !scorer.needsOtherRate(rateHz);
        return (covered ? Comparison.Basis.MODELLED : Comparison.Basis.EXTRAPOLATED).label();
    }

    private static String change(PredistortionTrial trial) {
        return String.format(Locale.ROOT, "%.1f to %.1f dB", trial.aclrDb(trial.before()), trial.aclrDb(trial.after()));
    }
}
