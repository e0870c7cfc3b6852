package lowcrest.cli.link;

import static lowcrest.config.Setting.Trait.RADIO;
import static lowcrest.config.Setting.Trait.SIMULATED;

import java.io.IOException;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.LearningOptions;
import lowcrest.cli.options.LivePage;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.config.AirOptions;
import lowcrest.config.DriveOptions;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.FeedbackOptions.Route;
import lowcrest.config.LinkOptions;
import lowcrest.config.MannerOptions;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RadioOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.Scenario;
import lowcrest.config.SettingGroup;
import lowcrest.dashboard.Subject;
import lowcrest.dsp.SampleSink;
import lowcrest.io.Units;
import lowcrest.lab.link.TransferReports;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.recording.Datatype;
import lowcrest.recording.Target;
import lowcrest.report.Report;
import lowcrest.station.SimulatedLink;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

/** {@code lowcrest link}. */
@Command(
        name = "link",
        description =
                "Send a file between two nodes in one process, over simulated air or two radios, adapting each frame from the receiver's feedback.",
        footer = {
            "",
            "The simulated SNR is 25 dB unless given. Examples:",
            "  lowcrest link photo.jpg -o copy.jpg --channel etu --doppler 5 --pa rapp:p=2 --aclr 40",
            "  lowcrest link video.mp4 -o copy.mp4 --pa learn --true-pa rapp:p=2 --save-pa own.json",
            "  lowcrest link photo.jpg -o copy.jpg --waveform sc-fde --snr 12 --feedback-loss 0.3 --json",
            "  lowcrest link photo.jpg -o copy.jpg --tx-radio hackrf:1 --rx-radio hackrf:2 --frequency 915MHz"
        })
public final class LinkCommand extends Job {

    /** The settings that end the help of {@code link}, {@code send} and {@code receive}. */
    static final SettingGroup OF_NODE = SettingGroup.of(
            MannerOptions.ALL, RadioOptions.HARDWARE, ProfileOptions.ALL, RunOptions.WAIT_STRATEGY, RunOptions.LIVE);

    public LinkCommand() {
        super(
                LinkOptions.RECEIVED_FILE,
                RadioOptions.TX_RADIO.help("Send on hackrf[:SERIAL] or soapy:driver=NAME, in place of simulated air."),
                RadioOptions.RX_RADIO,
                LinkOptions.RECORD,
                SentFile.SETTINGS,
                DriveOptions.OF_SENDER,
                DriveOptions.TRUE_PA,
                DriveOptions.PA_DRIFT,
                AirOptions.ALL,
                FeedbackOptions.DELAY,
                FeedbackOptions.LOSS,
                FeedbackOptions.ALL,
                OF_NODE);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        Profile profile = profile();

        Route route = feedback().route(Route.DIRECT);
        boolean onRadio = hardware().namesBoth();
        values().refuseTyped(
                        onRadio
                                ? "is for simulated air, not for radios"
                                : "is for real radios; add --tx-radio and --rx-radio",
                        onRadio ? SIMULATED : RADIO);
        if (!onRadio) {
            values().refuseTyped("is for real radios; add --tx-radio and --rx-radio", MannerOptions.CALLSIGN);
        }
        LearningOptions learning = new LearningOptions(this, profile, outputs);
        Scenario scenario = onRadio ? null : Scenario.of(values(), outputs::openRecording, this::warn);
        DriveSettings driveSettings = scenario == null
                ? drive().resolveSender(profile, route != Route.NONE || learning.observes(), this::warn)
                : scenario.drive();

        long patienceMs = onRadio ? 0 : SentFile.ENDLESS_PATIENCE_MS;
        long streamSalt = onRadio ? new SecureRandom().nextLong() : seed();
        try (learning;
                SentFile source = new SentFile(this, profile, outputs, patienceMs, route, streamSalt);
                ReceivedFile file =
                        new ReceivedFile(get(RunOptions.OUTPUT), !source.datagrams.isStream(), outputs, this);
                LivePage.Page page = LivePage.serve(this, subject(onRadio, source, file), LivePage.Nodes.BOTH)) {
            if (scenario != null) {
                return simulate(source, file, scenario, learning, outputs, page);
            }
            mode().doubts(source.link, route).forEach(this::warn);
            double carrierHz = hardware().frequencyHz();
            RecordingOutput recording =
                    recording(outputs, Datatype.CS16, profile, carrierHz, "Received by " + get(RadioOptions.RX_RADIO));
            if (recording != null) {
                recording.fromRadio(outputs, this::warn);
            }
            return new RadioLink(this, source, file, learning, page, carrierHz, recording).run(route, driveSettings);
        }
    }

    private Subject subject(boolean onRadio, SentFile source, ReceivedFile file) {
        return LivePage.subject(this, source.link.profile(), onRadio ? Subject.Medium.RADIO : Subject.Medium.SIMULATION)
                .fact("file", get(LinkOptions.SENT_FILE).toString())
                .fact("amplifier", get(DriveOptions.PA))
                .fact("delivered", () -> source.amount(file.datagrams.receivedBytes()))
                .goodput("file's bytes delivered", file.datagrams::freshBytes);
    }

    private Outcome simulate(
            SentFile source,
            ReceivedFile file,
            Scenario scenario,
            LearningOptions learning,
            Outputs outputs,
            LivePage.Page page)
            throws IOException {
        Profile profile = scenario.link().profile();
        // Eight-bit samples are stored as such, which loses nothing.
        RecordingOutput recording = recording(
                outputs,
                scenario.air().impairments().bits() == 8 ? Datatype.CS8 : Datatype.CF32,
                profile,
                scenario.air().frequencyHz(),
                "Simulated, not received over the air: " + scenario.description() + ", seed " + seed());
        page.subject().fact("air", scenario.description());
        SimulatedLink link = scenario.newLink(source.link.linkId(), source.log.frames());
        learning.follow(link.transmitter(), Double.NaN);
        SampleSink tap = recording == null ? SampleSink.NONE : recording.writer;
        SimulatedLink.Result result = file.receiving(
                () -> source.progress(file.datagrams.receivedBytes()) + "  "
                        + Units.si(link.transmitter().samples() / profile.sampleRateHz(), "s") + " of air time",
                () -> link.run(source.datagrams, file.datagrams, tap, page.threading(this)));
        Report report = file.conclude();
        TransferReports.addSimulated(report, file.datagrams, scenario, result, this::warn);
        source.log.finish(report);
        learning.finish(report);
        if (recording != null) {
            recording.keep(this::warn);
        }
        return file.outcome(report, () -> TransferReports.whyUndelivered(scenario, result, file.datagrams));
    }

    private @Nullable RecordingOutput recording(
            Outputs outputs, Datatype format, Profile profile, double carrierHz, String description)
            throws IOException {
        if (!has(LinkOptions.RECORD)) {
            return null;
        }
        Target target = Target.of(get(LinkOptions.RECORD), Optional.empty(), format);
        return RecordingOutput.of(outputs, target, profile, OptionalDouble.of(carrierHz), description)
                .heard();
    }
}
