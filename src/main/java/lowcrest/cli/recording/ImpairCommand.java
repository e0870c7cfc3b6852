package lowcrest.cli.recording;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.AirOptions;
import lowcrest.cli.options.Amplifiers;
import lowcrest.cli.options.DatatypeOption;
import lowcrest.cli.options.LayoutOptions;
import lowcrest.cli.options.ProfileOptions;
import lowcrest.cli.options.RecordedRateOption;
import lowcrest.cli.options.RecordingOptions;
import lowcrest.cli.options.RecordingOutput;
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
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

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
    /** Of the bandwidth. Few signals come nearer than this to the edge of theirs. */
    private static final double NOTICEABLE_SHARE = 0.05;

    @Parameters(paramLabel = "REC", description = RecordingOptions.HELP)
    Path input;

    @Option(
            names = {"-o", "--output"},
            order = 1,
            required = true,
            paramLabel = "REC",
            description = "The new recording. " + RecordingOutput.HELP)
    Path output;

    @Option(
            names = "--bandwidth",
            order = 2,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "The signal's, about the centre (default: that of a lowcrest recording, or the sample rate).")
    @Nullable
    Double bandwidthHz;

    @Option(
            names = "--level",
            order = 3,
            paramLabel = "DBFS",
            converter = Converters.Dbfs.class,
            description = "The signal's power, which a pipe must be told (default: measured while the signal is on).")
    @Nullable
    Double levelDbfs;

    @Option(names = "--pa", order = 20, paramLabel = "MODEL", description = Amplifiers.HELP)
    String amplifier = "none";

    @Option(
            names = "--backoff",
            order = 21,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description = "Drive it to this output back-off (default: the samples are the drive as they stand).")
    @Nullable
    Double backoffDb;

    @Option(
            names = "--ibo",
            order = 22,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description = "Or: to this input back-off.")
    @Nullable
    Double inputBackoffDb;

    @Mixin
    AirOptions air = new AirOptions();

    @Mixin
    LayoutOptions layout = new LayoutOptions();

    @Mixin
    RecordedRateOption recordedRate = new RecordedRateOption();

    @Mixin
    DatatypeOption datatype = new DatatypeOption();

    ImpairCommand() {
        air.impairments = "none";
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        Amplifier model = Amplifiers.named(amplifier);
        try (Recording recording =
                layout.open(input, recordedRate.hz(), RecordingOptions.optional(air.frequencyHz), outputs)) {
            recording.frequency().filter(centre -> centre.hz() > 0).ifPresent(centre -> air.frequencyHz = centre.hz());
            AirSettings plain = air.resolve(snrDb());
            boolean moves = plain.channel() != ChannelModel.AWGN || plain.ppm() != 0;
            boolean adds = !air.surroundings.isPlain() || !plain.impairments().equals(Impairments.NONE);
            double sampleRateHz = moves
                            || adds
                            || bandwidthHz != null
                            || recording.sampleRate().isPresent()
                    ? RecordingOptions.requireRateHz(recording)
                    : Double.NaN;
            double unitHz = Double.isNaN(sampleRateHz) ? 1 : sampleRateHz;
            double bandHz = bandwidthHz(recording.metadata(), unitHz);
            AirSettings settings = plain.withSurroundings(air.surroundings.resolve(unitHz, bandHz, outputs, this));
            doubts(recording, model, settings, sampleRateHz, bandHz);

            boolean needsLevel = adds || Double.isFinite(plain.snrDb()) || model != Amplifier.NONE;
            Target target = datatype.target(output, moves || needsLevel ? Datatype.CF32 : recording.datatype());
            long expected = recording.samples().orElse(0);
            target.requireRoom(expected);
            RecordingOutput written = new RecordingOutput(outputs, target, recording.metadata());
            RecordedDrive drive = drive(recording, model, needsLevel);
            double channelGain = needsLevel ? Impairer.channelGain(recording, settings, unitHz, bandHz) : 1;
            Impairer impairer = new Impairer(drive, channelGain, settings, unitHz, bandHz, seed);
            long count = stream(recording, impairer, written.writer);

            ImpairReport done = new ImpairReport(
                    amplifier,
                    drive,
                    air,
                    settings,
                    moves || adds,
                    bandHz / unitHz * sampleRateHz,
                    model instanceof FittedAmplifier fitted && fitted.needsOtherRate(sampleRateHz));
            Metadata moved = new Conversion(0, Long.MAX_VALUE, unitHz * impairer.clockRatio(), unitHz, 0, 1)
                    .apply(recording.metadata(), count);
            written.writer.revise(done.noteIn(moved, seed));
            written.keep(this::warn);
            Report report = new Report("Wrote " + Units.count(count, "sample") + " to " + target.name() + ".")
                    .value("samples", count)
                    .value("clipped_samples", written.writer.clipped());
            done.addTo(report, impairer.overdriven(), this::warn);
            RecordingOptions.describe(recording, report, this::warn);
            written.describe(report);
            return new Outcome(report, Optional.empty());
        }
    }

    private double snrDb() {
        if (air.snr == null && air.peakSnr == null) {
            if (air.surroundings.noise != null) {
                throw new BadInput("--noise needs its level; add one, as in --snr 20");
            }
            return Double.POSITIVE_INFINITY;
        }
        double[] snrsDb = air.snrsDb("");
        if (snrsDb.length != 1) {
            throw new BadInput("impair takes one SNR");
        }
        return snrsDb[0];
    }

    private double bandwidthHz(Metadata metadata, double sampleRateHz) throws IOException {
        if (bandwidthHz == null) {
            return metadata.profile().isEmpty() || metadata.sampleRateHz().isEmpty()
                    ? sampleRateHz
                    : Math.min(
                            sampleRateHz,
                            new ProfileOptions().resolve(metadata.profile()).bandwidthHz());
        } else if (!(bandwidthHz <= sampleRateHz && bandwidthHz >= 1e-6 * sampleRateHz)) {
            throw new BadInput("--bandwidth must be from a millionth of the sample rate up to all "
                    + Units.si(sampleRateHz, "Hz") + " of it");
        }
        return bandwidthHz;
    }

    private void doubts(
            Recording recording, Amplifier model, AirSettings settings, double sampleRateHz, double bandHz) {
        if (model instanceof FittedAmplifier fitted && !Double.isNaN(sampleRateHz)) {
            Amplifiers.checkRate(amplifier, fitted, sampleRateHz, this::warn);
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
            ExclusiveOptions.refuseTyped(spec, List.of("--backoff", "--ibo"), "drives an amplifier; add --pa");
        } else {
            ExclusiveOptions.refuseTyped(
                    spec, List.of("--level"), "cannot stand for an amplifier's output; leave it out");
        }
        if (model == Amplifier.NONE && levelDbfs != null) {
            if (!(Math.abs(levelDbfs) <= 200)) {
                throw new BadInput("--level must be within ±200 dBFS");
            }
            return RecordedDrive.stated(Decibels.toPower(levelDbfs));
        } else if (!needsLevel) {
            return RecordedDrive.stated(Double.NaN);
        } else if (!recording.isRereadable()) {
            throw new BadInput("a pipe cannot be measured first; save it to a file"
                    + (model == Amplifier.NONE ? ", or give its signal's power, as in --level -20" : ""));
        }
        Optional<DriveTarget> target = switch (ExclusiveOptions.winner(spec, "--backoff", "--ibo")) {
            case "--backoff" -> Optional.of(DriveTarget.backoff(Objects.requireNonNull(backoffDb)));
            case "--ibo" -> Optional.of(DriveTarget.inputBackoff(Objects.requireNonNull(inputBackoffDb)));
            default -> Optional.empty();
        };
        return RecordedDrive.measure(recording, model, target);
    }

    private long stream(Recording recording, Impairer impairer, RecordingWriter writer) {
        long count = Progress.reading(err(), recording, () -> Units.count(writer.samples(), "sample"), () -> {
            impairer.run(recording, writer::write);
            return writer.samples();
        });
        if (count == 0) {
            throw new BadInput(recording.name() + " holds no samples");
        }
        return count;
    }
}
