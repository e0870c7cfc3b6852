package lowcrest.cli.recording;

import static lowcrest.config.Setting.Trait.REQUIRED;

import java.io.IOException;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.cli.options.RecordingReport;
import lowcrest.config.AirOptions;
import lowcrest.config.Amplifiers;
import lowcrest.config.DriveOptions;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RadioOptions;
import lowcrest.config.RecordingOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.SignalOptions;
import lowcrest.config.SurroundingsOptions;
import lowcrest.dsp.Decibels;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.impair.Impairer;
import lowcrest.lab.impair.RecordedDrive;
import lowcrest.recording.Conversion;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.Recording;
import lowcrest.recording.RecordingWriter;
import lowcrest.recording.Target;
import lowcrest.report.Report;
import picocli.CommandLine.Command;

/** {@code lowcrest impair}. */
@Command(
        name = "impair",
        description = "Put any recording through an amplifier, a channel, interference and noise.",
        footer = {
            "",
            "Only what is asked for is done, and --frequency defaults to the recording's. Examples:",
            "  lowcrest impair wifi -o faded --channel epa --doppler 5 --snr 20 --bandwidth 16.6M",
            "  lowcrest impair tx.cf32 --rate 8M -o hot --pa rapp:p=2 --backoff 4",
            "  lowcrest impair capture -o jammed --interference tone:offset=300k --sir 0 --impairments cheap"
        })
public final class ImpairCommand extends Job {
    /** The share of the bandwidth whose loss gets a warning. Few signals come nearer than this to their band's edge. */
    private static final double NOTICEABLE_SHARE = 0.05;

    public ImpairCommand() {
        super(
                RecordingOptions.RECORDING.with(REQUIRED),
                RunOptions.OUTPUT.with(REQUIRED).help("The new recording. " + RecordingOptions.OUTPUT_HELP),
                SignalOptions.BANDWIDTH.help(
                        "The signal's, about the centre (default: that of a lowcrest recording, or the sample rate)."),
                SignalOptions.LEVEL.help(
                        "The signal's power, which a pipe must be told (default: measured while the signal is on)."),
                DriveOptions.PA,
                DriveOptions.BACKOFF.help(
                        "Drive it to this output back-off (default: the samples are the drive as they stand)."),
                DriveOptions.IBO.help("Or: to this input back-off."),
                AirOptions.ALL,
                AirOptions.IMPAIRMENTS.usual("none"),
                RecordingOptions.FORMAT,
                RecordingOptions.RATE,
                RecordingOptions.LAYOUT,
                RecordingOptions.DATATYPE);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        Amplifier model = Amplifiers.named(get(DriveOptions.PA));
        try (Recording recording = recordings().open(get(RecordingOptions.RECORDING), outputs::openRecording)) {
            AirOptions around = new AirOptions(recording
                    .frequency()
                    .filter(centre -> centre.hz() > 0)
                    .map(centre -> values().with(RadioOptions.FREQUENCY, centre.hz()))
                    .orElse(values()));
            AirSettings plain = around.resolve(snrDb());
            boolean moves = plain.channel() != ChannelModel.AWGN || plain.ppm() != 0;
            boolean adds =
                    !around.surroundings().isPlain() || !plain.impairments().equals(Impairments.NONE);
            boolean needsRate = moves
                    || adds
                    || has(SignalOptions.BANDWIDTH)
                    || recording.sampleRate().isPresent();
            double sampleRateHz = needsRate ? RecordingOptions.requireRateHz(recording) : Double.NaN;
            double unitHz = Double.isNaN(sampleRateHz) ? 1 : sampleRateHz;
            double bandHz = bandwidthHz(recording.metadata(), unitHz);
            AirSettings settings = plain.withSurroundings(
                    around.surroundings().resolve(unitHz, bandHz, outputs::openRecording, this::warn));
            doubts(recording, model, settings, sampleRateHz, bandHz);

            boolean needsLevel = adds || Double.isFinite(plain.snrDb()) || model != Amplifier.NONE;
            Datatype natural = moves || needsLevel ? Datatype.CF32 : recording.datatype();
            Target target = recordings().output(natural, recording.samples().orElse(0));
            RecordingOutput written = new RecordingOutput(outputs, target, recording.metadata());
            RecordedDrive drive = drive(recording, model, needsLevel);
            double channelGain = needsLevel ? Impairer.channelGain(recording, settings, unitHz, bandHz) : 1;
            Impairer impairer = new Impairer(drive, channelGain, settings, unitHz, bandHz, seed());
            RecordingWriter writer = written.writer;
            reading(
                    recording,
                    () -> Units.count(writer.samples(), "sample"),
                    () -> impairer.run(recording, writer::write));
            RecordingReport.requireSamples(recording, writer.samples());

            ImpairReport done = new ImpairReport(
                    get(DriveOptions.PA),
                    drive,
                    around,
                    settings,
                    moves || adds,
                    bandHz / unitHz * sampleRateHz,
                    model instanceof FittedAmplifier fitted && fitted.needsOtherRate(sampleRateHz));
            Metadata moved = new Conversion(0, Long.MAX_VALUE, unitHz * impairer.clockRatio(), unitHz, 0, 1)
                    .apply(recording.metadata(), writer.samples());
            writer.revise(done.noteIn(moved, seed()));
            written.keep(this::warn);
            Report report = written.report();
            done.addTo(report, impairer.overdriven(), this::warn);
            RecordingReport.describe(recording, report, this::warn);
            written.describe(report);
            return new Outcome(report);
        }
    }

    private double snrDb() {
        if (!has(AirOptions.SNR) && !has(AirOptions.PEAK_SNR)) {
            if (has(SurroundingsOptions.NOISE)) {
                throw new BadInput("--noise needs its level; add one, as in --snr 20");
            }
            return Double.POSITIVE_INFINITY;
        }
        double[] snrsDb = air().snrsDb("");
        if (snrsDb.length != 1) {
            throw new BadInput("impair takes one SNR");
        }
        return snrsDb[0];
    }

    private double bandwidthHz(Metadata metadata, double sampleRateHz) throws IOException {
        if (has(SignalOptions.BANDWIDTH)) {
            double givenHz = get(SignalOptions.BANDWIDTH);
            if (!(givenHz <= sampleRateHz && givenHz >= 1e-6 * sampleRateHz)) {
                throw new BadInput("--bandwidth must be from a millionth of the sample rate up to all "
                        + Units.si(sampleRateHz, "Hz") + " of it");
            }
            return givenHz;
        } else if (metadata.profile().isEmpty() || metadata.sampleRateHz().isEmpty()) {
            return sampleRateHz;
        }
        return Math.min(
                sampleRateHz, ProfileOptions.recorded(metadata.profile()).bandwidthHz());
    }

    private void doubts(
            Recording recording, Amplifier model, AirSettings settings, double sampleRateHz, double bandHz) {
        if (!Double.isNaN(sampleRateHz)) {
            Amplifiers.checkRate(get(DriveOptions.PA), model, sampleRateHz, this::warn);
        }
        if (settings.dopplerHz() > 0 && !settings.channel().fades(settings.dopplerHz())) {
            warn(AirOptions.NOTHING_FADES);
        }
        if (Math.abs(settings.carrierOffsetHz()) > sampleRateHz / 2) {
            throw new BadInput("the clock error moves the carrier by "
                    + Units.si(settings.carrierOffsetHz(), "Hz") + ", out of " + recording.name()
                    + "; lower --ppm or --frequency");
        }
        double lostHz = Math.abs(settings.carrierOffsetHz()) - (sampleRateHz - bandHz) / 2;
        if (lostHz > NOTICEABLE_SHARE * bandHz) {
            warn("the carrier offset takes " + Units.si(lostHz, "Hz") + " of the signal's " + Units.si(bandHz, "Hz")
                    + " out of the sampled band, and that part is lost");
        }
        AirOptions.interfererOutOfBand(settings).ifPresent(this::warn);
    }

    private RecordedDrive drive(Recording recording, Amplifier model, boolean needsLevel) throws IOException {
        if (model == Amplifier.NONE) {
            values().refuseTyped("drives an amplifier; add --pa", DriveOptions.BACKOFF, DriveOptions.IBO);
        } else {
            values().refuseTyped("cannot stand for an amplifier's output; leave it out", SignalOptions.LEVEL);
        }
        if (model == Amplifier.NONE && has(SignalOptions.LEVEL)) {
            if (!(Math.abs(get(SignalOptions.LEVEL)) <= 200)) {
                throw new BadInput("--level must be within ±200 dBFS");
            }
            return RecordedDrive.stated(Decibels.toPower(get(SignalOptions.LEVEL)));
        } else if (!needsLevel) {
            return RecordedDrive.stated(Double.NaN);
        } else if (!recording.isRereadable()) {
            throw new BadInput("a pipe cannot be measured first; save it to a file"
                    + (model == Amplifier.NONE ? ", or give its signal's power, as in --level -20" : ""));
        }
        return RecordedDrive.measure(recording, model, drive().fixedTarget());
    }
}
