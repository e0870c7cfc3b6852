package lowcrest.cli;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import lowcrest.channel.Air;
import lowcrest.channel.AirSettings;
import lowcrest.link.LinkSettings;
import lowcrest.modem.DriveSettings;
import lowcrest.pipeline.ReceiveCounters;
import lowcrest.pipeline.SimulatedLink;
import lowcrest.pipeline.TransmitNode;
import lowcrest.recording.SampleFormat;
import lowcrest.report.Report;
import lowcrest.transport.FileReceiver;
import lowcrest.transport.FileSender;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lowcrest link}. */
@Command(
        name = "link",
        description =
                "Send a file between two nodes over simulated air, adapting each frame from the receiver's feedback.",
        footer = {
            "",
            "The SNR is 25 dB unless given. Examples:",
            "  lowcrest link photo.jpg -o copy.jpg --channel etu --doppler 5 --pa rapp:p=2 --aclr 40",
            "  lowcrest link photo.jpg -o copy.jpg --waveform sc-fde --snr 12 --feedback-loss 0.3 --json",
            "  lowcrest link photo.jpg -o copy.jpg --record heard --csv frames.csv"
        })
final class LinkCommand extends Job {
    @Mixin
    SenderOptions sender = new SenderOptions();

    @Option(
            names = {"-o", "--output"},
            order = 1,
            required = true,
            paramLabel = "OUT",
            description = "Where the received file goes, once its SHA-256 is checked.")
    Path output;

    @Option(names = "--record", order = 2, paramLabel = "REC", description = "Keep what the receiver heard, as SigMF.")
    @Nullable
    Path record;

    @Mixin
    DriveOptions drive = new DriveOptions();

    @Mixin
    AirOptions air = new AirOptions();

    @Option(
            names = "--feedback",
            order = 40,
            paramLabel = "air|none",
            description = "air (default): a simulated way back, with the delay and loss below; none: one way.")
    String feedback = "air";

    @Option(
            names = "--feedback-delay",
            order = 41,
            paramLabel = "TIME",
            converter = Converters.Seconds.class,
            description = "How late feedback arrives (default: 10ms).")
    double feedbackDelayS = SimulatedLink.WayBack.USUAL.delayS();

    @Option(
            names = "--feedback-loss",
            order = 42,
            paramLabel = "FRACTION",
            converter = Converters.Fraction.class,
            description = "The share of feedback that is lost (default: 0).")
    double feedbackLoss;

    @Option(
            names = "--timeout",
            order = 43,
            paramLabel = "TIME",
            converter = Converters.Seconds.class,
            description = "Give up after this much air time with nothing new acknowledged (default: 30s).")
    double timeoutS = LinkSettings.DEFAULT_TIMEOUT_S;

    @Mixin
    ProfileOptions profileOptions = new ProfileOptions();

    @Mixin
    NodeOptions node = new NodeOptions();

    @Override
    Outcome run(Outputs outputs) throws IOException {
        Profile profile = profileOptions.resolve();
        DriveSettings driveSettings = drive.resolve();
        double[] snrsDb = air.snrsDb("25");
        if (snrsDb.length != 1) {
            throw new IllegalArgumentException("link takes one SNR; per sweeps several");
        }
        AirSettings airSettings = air.resolve(snrsDb[0]);
        boolean twoWay = Parts.oneOf("feedback", feedback, "air", "none").equals("air");
        SimulatedLink.WayBack wayBack = new SimulatedLink.WayBack(twoWay, feedbackDelayS, feedbackLoss);
        try (FileChannel input = outputs.openInput(sender.file)) {
            FileSender source = sender.source(input);
            LinkSettings settings = sender.settings(profile, source, timeoutS);
            Outputs.Staged received = outputs.stage(output);
            FileReceiver sink = new FileReceiver(received.channel);
            RecordingOutput recording = record == null ? null : recording(outputs, record, profile, airSettings);
            FrameLog log = sender.log(profile, outputs);
            SimulatedLink link = new SimulatedLink(settings, driveSettings, airSettings, wayBack, seed, log);
            AirOptions.doubts(airSettings, profile).forEach(this::warn);

            long size = input.size();
            Supplier<String> progress =
                    () -> Units.si((double) sink.receivedBytes(), "B") + " of " + Units.si((double) size, "B") + " in "
                            + Units.si(link.transmitter().samples() / profile.sampleRateHz(), "s") + " of air time  "
                            + log.lastMode();
            Air.Listener tap = recording == null ? (samples, count) -> {} : recording.writer::write;
            SimulatedLink.Result result =
                    Progress.showing(err(), progress, () -> link.run(source, sink, tap, node.threading()));

            Report report = NodeReports.conclude(sink, received, output);
            report.line(
                    "simulated air",
                    air.describe(airSettings) + (air.isPeakSnr() ? ", peak SNR " : ", SNR ") + Units.db(snrsDb[0]));
            describe(report, result, sink, profile);
            NodeReports.addSent(report, result.sent(), driveSettings);
            NodeReports.addHeard(report, result.heard());
            log.finish(report);
            if (recording != null) {
                recording.keep();
            }
            return new Outcome(
                    report,
                    sink.status() == FileReceiver.Status.DELIVERED
                            ? Optional.empty()
                            : Optional.of(whyNot(result, sink, twoWay)));
        }
    }

    /** Eight-bit samples are stored as such, which loses nothing. */
    private RecordingOutput recording(Outputs outputs, Path name, Profile profile, AirSettings settings)
            throws IOException {
        SampleFormat format = settings.impairments().bits() == 8 ? SampleFormat.CS8 : SampleFormat.CF32;
        String description = "Simulated, not received over the air: " + air.describe(settings) + ", seed " + seed;
        return new RecordingOutput(
                outputs, name, format, profile, OptionalDouble.of(settings.frequencyHz()), description);
    }

    private static void describe(Report report, SimulatedLink.Result result, FileReceiver sink, Profile profile) {
        TransmitNode.Result sent = result.sent();
        boolean delivered = sink.status() == FileReceiver.Status.DELIVERED;
        double airTimeS = delivered ? result.deliveredAtS() : sent.samples() / profile.sampleRateHz();
        double goodputBps = delivered ? 8 * sink.receivedBytes() / airTimeS : 0;
        long lost = sent.frames() - result.heard().framesOk();
        report.value("goodput_bps", goodputBps).value("air_time_s", airTimeS).value("frames_lost", lost);
        report.line("goodput", Units.si(goodputBps, "bit/s") + " over " + Units.si(airTimeS, "s") + " of air time");
        report.line(
                "frames",
                sent.frames() + " sent, " + lost + " lost"
                        + (sent.probes() == 0 ? "" : "; " + Units.count(sent.probes(), "probe")));
    }

    private String whyNot(SimulatedLink.Result result, FileReceiver sink, boolean twoWay) {
        ReceiveCounters heard = result.heard();
        String waited = Units.si(timeoutS, "s");
        if (heard.framesOk() + heard.framesBad() + heard.probes() == 0) {
            return "not delivered: the receiver found no frame; raise the SNR";
        } else if (!twoWay || result.sent().finished()) {
            return "not delivered: " + NodeReports.shortfall(sink)
                    + "; with no feedback nothing is repeated, so raise the SNR or pick a more robust mode";
        } else if (!result.sent().heardFeedback()) {
            return "not delivered: no feedback came back in " + waited + "; lower --feedback-loss, or raise --timeout";
        }
        return "not delivered: nothing new got through in " + waited + "; raise the SNR or allow a more robust mode";
    }
}
