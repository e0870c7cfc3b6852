package lowcrest.cli.pa;

import static lowcrest.config.Setting.Trait.REQUIRED;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.LearnedPredistorter;
import lowcrest.amplifier.ModelFile;
import lowcrest.amplifier.fit.Fit;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.config.Amplifiers;
import lowcrest.config.DriveOptions;
import lowcrest.config.PaOptions;
import lowcrest.config.RadioOptions;
import lowcrest.config.RecordingOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.SignalOptions;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bands;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.fault.BadInput;
import lowcrest.lab.pa.PredistortionTrial;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.Recording;
import lowcrest.recording.Stated;
import lowcrest.report.Report;
import lowcrest.report.Table;
import picocli.CommandLine.Command;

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

    /** A trial takes some 100 bytes for each sample, so those of a longer signal run one after another. */
    private static final int MOST_SAMPLES_IN_PARALLEL = 1 << 18;

    private static final int ROWS = 4;

    PaPredistortCommand() {
        super(
                DriveOptions.OPTIONAL_PA
                        .with(REQUIRED)
                        .help("A model from 'pa fit' or 'pa measure', or rapp[:p=2,sat=0.5]."),
                PaOptions.INPUT.help("The drive as it is without predistortion: " + RecordingOptions.INPUT_HELP),
                SignalOptions.BANDWIDTH.help(
                        "The channel's width, for ACLR (default: from the width that holds 99% of the input's power)."),
                SignalOptions.CHANNEL_OFFSET.help(
                        "From the recording's centre to the channel's (default: from where the input's power lies)."),
                PaOptions.SCORE_ON,
                PaOptions.LOWER,
                RunOptions.OUTPUT.help("Write the predistorted drive. " + RecordingOptions.OUTPUT_HELP),
                PaOptions.SAVE.label("DPD.json").help("Write the predistorter, for --dpd."),
                RadioOptions.TX_GAIN.help(
                        "The transmit gain at which the amplifier was recorded. Like --frequency, it is noted in the saved file."),
                RecordingOptions.READING,
                RecordingOptions.DATATYPE,
                RunOptions.CSV);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        double lowerDb = get(PaOptions.LOWER);
        if (!(lowerDb >= 0 && lowerDb <= 40)) {
            throw new BadInput("--lower must be from 0 to 40 dB, got " + lowerDb);
        }
        FittedAmplifier model = Amplifiers.model(get(DriveOptions.PA));
        FittedAmplifier scorer = !has(PaOptions.SCORE_ON) ? model : Amplifiers.model(get(PaOptions.SCORE_ON));
        Outputs.Staged file = !has(PaOptions.SAVE) ? null : outputs.stage(get(PaOptions.SAVE));
        Consumer<Table> writeCsv = outputs.stageTable(find(RunOptions.CSV));
        Samples signal;
        Conditions conditions;
        try (Recording in = recordings().open(get(PaOptions.INPUT), outputs::openRecording)) {
            signal = PairOptions.loadChecked(in, MAX_SAMPLES, this::warn);
            if (signal.capacity() < PredistortionTrial.MIN_SAMPLES) {
                throw new BadInput(in.name() + " has too few samples, " + signal.capacity() + "; a predistorter needs "
                        + PredistortionTrial.MIN_SAMPLES);
            }
            conditions = conditions(in, model.conditions());
        }
        double rateHz = conditions.sampleRateHz();
        double driveScale = Fit.driveScale(signal);
        Samples drive = Signals.scaled(signal, driveScale);
        Spectrum.Band channel = channel(drive, rateHz);
        Amplifiers.checkRate(get(DriveOptions.PA), model, rateHz, this::warn);
        if (has(PaOptions.SCORE_ON)) {
            Amplifiers.checkRate(get(PaOptions.SCORE_ON), scorer, rateHz, this::warn);
        }
        RecordingOutput recording = !has(RunOptions.OUTPUT)
                ? null
                : new RecordingOutput(
                        outputs,
                        recordings().target(get(RunOptions.OUTPUT), Datatype.CF32),
                        Metadata.of(RecordingOptions.known(rateHz), RecordingOptions.known(conditions.frequencyHz()))
                                .withDescription("Predistorted"));

        float step = recording == null ? 0 : recording.converter().step();
        IntFunction<PredistortionTrial> lowerBy = db ->
                PredistortionTrial.of(model, scorer, drive, lowerDb + db, channel, x -> rounded(x, step, driveScale));
        PredistortReport results = Progress.showing(err(), () -> "learning", () -> {
            IntStream steps = IntStream.range(1, ROWS);
            List<PredistortionTrial.Summary> lower = (drive.capacity() <= MOST_SAMPLES_IN_PARALLEL
                            ? steps.parallel()
                            : steps)
                    .mapToObj(db -> lowerBy.apply(db).summary())
                    .toList();
            PredistortionTrial asked = lowerBy.apply(0);
            return new PredistortReport(
                    asked,
                    Stream.concat(Stream.of(asked.summary()), lower.stream()).toList(),
                    scorer,
                    rateHz);
        });
        PredistortionTrial trial = results.trial();
        Table table = results.table();
        boolean other = !ModelFile.same(model, scorer);
        Report report = results.describe(
                        other ? get(PaOptions.SCORE_ON) : get(DriveOptions.PA), other, has(SignalOptions.BANDWIDTH))
                .table("rows", table);
        writeCsv.accept(table);

        LearnedPredistorter predistorter = trial.learn(model).under(conditions);
        report.value("parameters", predistorter.inverse().parameters());
        if (recording != null) {
            // In the input's own units, such as volts, so that it can be played in its place.
            recording.writer.write(Signals.scaled(trial.drive(predistorter), 1 / driveScale), drive.capacity());
            recording.keep(this::warn);
            recording.describe(report);
        }
        if (file != null) {
            file.write(ModelFile.write(predistorter));
            file.keep();
            report.line("saved", get(PaOptions.SAVE) + ", for --dpd");
        }
        return new Outcome(report, Optional.empty());
    }

    /** The drive as a file in the input's own units holds it; a step of 0 rounds nothing. */
    private static Samples rounded(Samples drive, float step, double driveScale) {
        if (step == 0) {
            return drive;
        }
        Samples stored = Signals.scaled(drive, 1 / driveScale);
        Arithmetic.quantise(stored, stored.capacity(), step);
        return Signals.scaled(stored, driveScale);
    }

    private Conditions conditions(Recording in, Conditions fitted) {
        return new Conditions(
                in.sampleRate().map(Stated::hz).orElse(fitted.sampleRateHz()),
                has(RecordingOptions.FREQUENCY) || Double.isNaN(fitted.frequencyHz())
                        ? in.frequency().map(Stated::hz).orElse(Double.NaN)
                        : fitted.frequencyHz(),
                !has(RadioOptions.TX_GAIN) ? fitted.gainsDb() : hardware().notedGains());
    }

    /** In shares of the sample rate. */
    private Spectrum.Band channel(Samples drive, double rateHz) {
        if ((has(SignalOptions.BANDWIDTH) || has(SignalOptions.CHANNEL_OFFSET)) && Double.isNaN(rateHz)) {
            throw new BadInput("neither the input nor the model says its sample rate; with "
                    + (has(SignalOptions.BANDWIDTH) ? "--bandwidth" : "--channel-offset") + ", give --rate");
        }
        Spectrum.Band occupied = Bands.occupied(drive);
        double share =
                !has(SignalOptions.BANDWIDTH) ? occupied.widthHz() / 0.99 : get(SignalOptions.BANDWIDTH) / rateHz;
        if (!(share >= 0.005 && share <= Bands.WIDEST_CHANNEL)) {
            throw new BadInput(String.format(
                    Locale.ROOT,
                    "the sample rate is %.3g times the channel's width; it must be from 3.2, to hold the neighbours, to 200",
                    1 / share));
        }
        Spectrum.Band channel = !has(SignalOptions.CHANNEL_OFFSET)
                ? Bands.channelAbout(occupied, share)
                : new Spectrum.Band(get(SignalOptions.CHANNEL_OFFSET) / rateHz, share);
        double reach = Math.abs(channel.centreHz()) + share / 2;
        if (reach > Converter.USUAL_PASSBAND) {
            throw new BadInput(String.format(
                    Locale.ROOT,
                    "the channel reaches %.2f of the sample rate from the centre, and a converter is flat to %.1f; centre it"
                            + " with 'lowcrest convert --shift', or raise its rate",
                    reach,
                    Converter.USUAL_PASSBAND));
        } else if (!(Bands.aclrDb(drive, channel) > 0)) {
            throw new BadInput(
                    "the input has more power beside the channel than in it; check --bandwidth and --channel-offset");
        } else if (channel.centreHz() != 0 && reach + LeakageMeter.SPACING * share > Converter.USUAL_PASSBAND) {
            warn("the channel is so far off the centre that part of a neighbour lies beyond the converter's band, where"
                    + " nothing can be corrected; centre it with 'lowcrest convert --shift'");
        }
        return channel;
    }
}
