package lowcrest.cli.pa;

import static lowcrest.config.Setting.Trait.REQUIRED;

import java.io.IOException;
import java.util.function.IntFunction;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.LearnedPredistorter;
import lowcrest.amplifier.ModelFile;
import lowcrest.amplifier.fit.Fit;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.config.Amplifiers;
import lowcrest.config.DriveOptions;
import lowcrest.config.PaOptions;
import lowcrest.config.RadioOptions;
import lowcrest.config.RecordingOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.SignalOptions;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bands;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.pa.PredistortionSeries;
import lowcrest.lab.pa.PredistortionTrial;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.Recording;
import lowcrest.recording.Stated;
import lowcrest.report.Report;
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
        double lowerDb = values().within(PaOptions.LOWER, 0, 40, " dB");
        FittedAmplifier model = Amplifiers.model(get(DriveOptions.PA));
        FittedAmplifier scorer = !has(PaOptions.SCORE_ON) ? model : Amplifiers.model(get(PaOptions.SCORE_ON));
        Outputs.Staged file = !has(PaOptions.SAVE) ? null : outputs.stage(get(PaOptions.SAVE));
        stageCsv(outputs);
        Samples signal;
        Conditions conditions;
        try (Recording in = recordings().open(get(PaOptions.INPUT), outputs::openRecording)) {
            signal = FitDoubts.loadChecked(in, MAX_SAMPLES, this::warn);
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
        Metadata metadata = RecordingOutput.described(rateHz, conditions.frequencyHz(), "Predistorted");
        RecordingOutput recording = !has(RunOptions.OUTPUT)
                ? null
                : new RecordingOutput(outputs, recordings().target(get(RunOptions.OUTPUT), Datatype.CF32), metadata);

        float step = recording == null ? 0 : recording.converter().step();
        IntFunction<PredistortionTrial> lowerBy = db -> PredistortionTrial.of(
                model, scorer, drive, lowerDb + db, channel, x -> PredistortionSeries.rounded(x, step, driveScale));
        PredistortionSeries series = showing(() -> "learning", () -> PredistortionSeries.of(drive.capacity(), lowerBy));
        PredistortionTrial trial = series.trial();
        boolean other = !ModelFile.same(model, scorer);
        Report report = new PredistortReport(trial, series.rows(), scorer, rateHz)
                .describe(get(other ? PaOptions.SCORE_ON : DriveOptions.PA), other, has(SignalOptions.BANDWIDTH));

        LearnedPredistorter predistorter = trial.learn(model).under(conditions);
        report.value("parameters", predistorter.inverse().weights().size());
        if (recording != null) {
            // In the input's own units, such as volts, so that it can be played in its place.
            recording.keep(Signals.scaled(trial.drive(predistorter), 1 / driveScale), this::warn);
            recording.describe(report);
        }
        if (file != null) {
            file.keep(ModelFile.write(predistorter));
            report.line("saved", get(PaOptions.SAVE) + ", for --dpd");
        }
        return new Outcome(report);
    }

    private Conditions conditions(Recording in, Conditions fitted) {
        return new Conditions(
                in.sampleRate().map(Stated::hz).orElse(fitted.sampleRateHz()),
                has(RecordingOptions.FREQUENCY) || Double.isNaN(fitted.frequencyHz())
                        ? in.frequency().map(Stated::hz).orElse(Double.NaN)
                        : fitted.frequencyHz(),
                !has(RadioOptions.TX_GAIN) ? fitted.gainsDb() : hardware().notedGains());
    }

    /** Returns the channel that ACLR is measured for, in shares of the sample rate, or refuses one that cannot be. */
    private Spectrum.Band channel(Samples drive, double rateHz) {
        if ((has(SignalOptions.BANDWIDTH) || has(SignalOptions.CHANNEL_OFFSET)) && Double.isNaN(rateHz)) {
            throw new BadInput("neither the input nor the model says its sample rate; with "
                    + (has(SignalOptions.BANDWIDTH) ? "--bandwidth" : "--channel-offset") + ", give --rate");
        }
        Spectrum.Band occupied = Bands.occupied(drive);
        double share =
                !has(SignalOptions.BANDWIDTH) ? occupied.widthHz() / 0.99 : get(SignalOptions.BANDWIDTH) / rateHz;
        if (!(share >= 0.005 && share <= Bands.WIDEST_CHANNEL)) {
            throw new BadInput(Units.format(
                    "the sample rate is %.3g times the channel's width; it must be from 3.2, to hold the neighbours, to 200",
                    1 / share));
        }
        Spectrum.Band channel = !has(SignalOptions.CHANNEL_OFFSET)
                ? Bands.channelAbout(occupied, share)
                : new Spectrum.Band(get(SignalOptions.CHANNEL_OFFSET) / rateHz, share);
        double reach = Math.abs(channel.centreHz()) + share / 2;
        if (reach > Converter.USUAL_PASSBAND) {
            throw new BadInput(Units.format(
                    "the channel reaches %.2f of the sample rate from the centre, and a converter is flat to %.1f; centre it"
                            + " with 'lowcrest convert --shift', or raise its rate",
                    reach, Converter.USUAL_PASSBAND));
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
