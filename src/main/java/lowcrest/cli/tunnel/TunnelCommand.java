package lowcrest.cli.tunnel;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.security.SecureRandom;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lowcrest.cli.job.Exit;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.FrameLogFile;
import lowcrest.cli.options.LearningOptions;
import lowcrest.cli.options.LivePage;
import lowcrest.config.DriveOptions;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.LinkOptions;
import lowcrest.config.MannerOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RadioOptions;
import lowcrest.config.RunOptions;
import lowcrest.dashboard.Subject;
import lowcrest.dsp.Seeds;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.link.NodeReports;
import lowcrest.link.LinkSettings;
import lowcrest.link.mac.Duplex;
import lowcrest.link.mac.TurnSettings;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Radios;
import lowcrest.radio.hardware.FirstInterrupt;
import lowcrest.report.Report;
import lowcrest.station.TransmitNode;
import lowcrest.station.TunnelNode;
import lowcrest.transport.tunnel.Port;
import lowcrest.transport.tunnel.TunPort;
import lowcrest.transport.tunnel.Tunnel;
import lowcrest.transport.tunnel.UdpPort;
import lowcrest.waveform.Profile;
import picocli.CommandLine.Command;

/** {@code lowcrest tunnel}. */
@Command(
        name = "tunnel",
        description = "Carry UDP datagrams or IP packets both ways between two radios, until stopped.",
        footer = {
            "",
            "Run it at both ends; either may come first. Nothing is encrypted.",
            "",
            "Examples:",
            "  lowcrest tunnel --radio hackrf --frequency 915MHz --listen 5000 --deliver 5001",
            "  sudo lowcrest tunnel --radio hackrf --frequency 915MHz --tun lc0 --address 10.9.0.1/24 --key-file key",
            "  lowcrest tunnel --radio soapy:driver=lime --frequency 905M --receive-frequency 925M --tun lc0 --open"
        })
public final class TunnelCommand extends Job {

    private int failureCode = Exit.FAILED;

    public TunnelCommand() {
        super(
                RadioOptions.TUNED,
                LinkOptions.RECEIVE_FREQUENCY,
                LinkOptions.PORTS,
                FeedbackOptions.KEY_FILE.help(
                        "A secret, the same at both ends, that authenticates every frame. It hides nothing."),
                ModeOptions.ALL,
                LinkOptions.LINK_ID
                        .usual(0)
                        .help(
                                "0 to 65535, the same at both ends; it keeps two tunnels on one frequency apart (default: {})."),
                DriveOptions.OF_SENDER,
                FeedbackOptions.TIMEOUT.help(
                        "Give up after this long with no answer, or nothing new acknowledged (default: 30s, stretched under 50 kHz)."),
                FeedbackOptions.TURNAROUND
                        .usual(TurnSettings.USUAL_TURNAROUND_S)
                        .help("Time left for the other radio to turn round (default: 20ms)."),
                FeedbackOptions.BURST
                        .usual(TurnSettings.USUAL_BURST_S)
                        .help(
                                "The longest turn. Longer gives more throughput, and more delay under load (default: 200ms). Under 50 kHz any value is stretched in proportion."),
                MannerOptions.ALL,
                RadioOptions.HARDWARE,
                ProfileOptions.ALL,
                RunOptions.WAIT_STRATEGY,
                RunOptions.LIVE,
                LinkOptions.FRAME_LOG);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        Profile profile = profile();
        LearningOptions learning = new LearningOptions(this, profile, outputs);
        learning.refuseObserver(get(RadioOptions.NAME), "hear the far node");
        DriveSettings asked = drive().resolveSender(profile, /* heard= */ true, this::warn);
        double carrierHz = hardware().frequencyHz();
        RadioSettings radioSettings = radioSettings(profile, carrierHz);
        TurnSettings turns = new TurnSettings(
                radioSettings.simultaneous(), get(FeedbackOptions.TURNAROUND), 0, get(FeedbackOptions.BURST));
        LinkSettings settings = settings(profile);
        FrameLogFile log = FrameLogFile.open(profile, find(RunOptions.CSV), /* forPage= */ false, outputs);
        TunnelPorts ports = new TunnelPorts(values());
        ports.refuseIfOpenUnasked();
        try (UdpPort udp = ports.openUdp();
                TunPort tun = ports.openTun()) {
            List<Port> open = Stream.<Port>of(udp, tun).filter(Objects::nonNull).toList();
            Tunnel tunnel = new Tunnel(open, mode().pieceFrameBytes(profile), values().optionalInt(LinkOptions.QUEUE));
            if (udp != null && !udp.address().getAddress().isLoopbackAddress()) {
                warn("anyone who can reach " + udp + " can make this radio transmit");
            }
            String ends = open.stream().map(Port::toString).collect(Collectors.joining(" and "));
            try (learning;
                    LivePage.Page page = LivePage.serve(this, subject(profile, tunnel, ends), LivePage.Nodes.BOTH);
                    Radio device = Radios.open(get(RadioOptions.NAME), radioSettings)) {
                page.subject().radio(device);
                DriveSettings driveSettings = drive().onRadio(asked, device, profile, carrierHz, this::warn);
                TransmitNode transmitter = new TransmitNode(settings, driveSettings, log.frames());
                learning.follow(transmitter, get(RadioOptions.NAME), device);
                transmitter.keep(manners().ofLink(profile));
                TunnelNode node = new TunnelNode(transmitter, device, tunnel, page.threading(this));
                outputs.finishOnInterrupt(node::stop);

                TunnelWatch watch = new TunnelWatch(node, tunnel, ends, err());
                page.subject().fact("datagrams", watch::progress);
                // Both ends may have the same --seed, and a restarted node must not take its old name.
                long ownSeed = Seeds.derive(seed(), new SecureRandom().nextLong());
                TunnelNode.Result result =
                        showing(watch::progress, () -> watch.during(() -> run(node, turns, ownSeed)));
                Report report = TunnelReport.of(result, tunnel);
                NodeReports.addTransmitter(report, device, this::warn);
                NodeReports.addSent(report, result.sent(), driveSettings, this::warn);
                log.finish(report);
                learning.finish(report);
                NodeReports.addReceiver(report, device, this::warn);
                NodeReports.addHeard(report, result.heard(), this::warn);
                return new Outcome(report, failure(result, node.refusedVersion(), settings.timeoutS()));
            }
        }
    }

    /** Ctrl-C is a tunnel's usual end, so with a call sign the first one leaves time for that. */
    private TunnelNode.Result run(TunnelNode node, TurnSettings turns, long seed) {
        Runnable signOff = () -> {
            Exit.say("sending the call sign; Ctrl-C again stops at once", err());
            err().flush();
            node.signOff();
        };
        FirstInterrupt first = has(MannerOptions.CALLSIGN) ? new FirstInterrupt(signOff) : null;
        try (first) {
            return node.run(turns, seed);
        }
    }

    @Override
    public int failureCode() {
        return failureCode;
    }

    private Subject subject(Profile profile, Tunnel tunnel, String ends) {
        return LivePage.subject(this, profile, Subject.Medium.RADIO)
                .fact("ports", ends)
                .fact("amplifier", get(DriveOptions.PA))
                .goodput("datagrams received", () -> tunnel.counts().deliveredBytes())
                .twoWay(() -> {
                    Tunnel.Counts counts = tunnel.counts();
                    return counts.taken() - counts.acknowledged() - counts.abandoned();
                });
    }

    private LinkSettings settings(Profile profile) {
        LinkSettings settings = mode().link(profile, get(LinkOptions.LINK_ID));
        int room = mode().spreadRoom(profile, Integer.MAX_VALUE).orElseGet(settings::longestRobustFrameBytes);
        if (room < Duplex.controlBytes(profile)) {
            throw new BadInput("a frame of the slowest mode allowed holds " + room
                    + " bytes, and a tunnel's reports need " + Duplex.controlBytes(profile)
                    + "; name a denser --modulation, or spread less");
        }
        return settings;
    }

    private RadioSettings radioSettings(Profile profile, double carrierHz) {
        double hearingHz = find(LinkOptions.RECEIVE_FREQUENCY).orElse(carrierHz);
        boolean simultaneous = hearingHz != carrierHz;
        if (simultaneous && Math.abs(hearingHz - carrierHz) < profile.sampleRateHz()) {
            throw new BadInput("--receive-frequency must be at least " + Units.si(profile.sampleRateHz(), "Hz")
                    + " from --frequency, or the node drowns its own receiver");
        }
        if (simultaneous) {
            manners().refuseListening("with --receive-frequency a node does not hear the carrier that it sends on");
        }
        RadioSettings settings = new RadioSettings(
                profile.sampleRateHz(),
                profile.bandwidthHz(),
                OptionalDouble.of(carrierHz),
                OptionalDouble.of(hearingHz),
                simultaneous,
                hardware().hardware(RadioOptions.End.SENDER, /* automaticUnlessSet= */ true));
        return manners().listens() ? settings.hearingNeighbours() : settings;
    }

    private Optional<String> failure(TunnelNode.Result result, int refusedVersion, double timeoutS) {
        RuntimeException failure = result.failure();
        if (failure != null) {
            StringWriter line = new StringWriter();
            failureCode = Exit.explain(failure, new PrintWriter(line));
            return Optional.of(line.toString().strip().replaceFirst("^lowcrest: ", ""));
        } else if (!result.timedOut()) {
            return Optional.empty();
        } else if (refusedVersion != 0) {
            return Optional.of(TunnelReport.mismatch(refusedVersion));
        }
        String waited = Units.si(timeoutS, "s");
        return Optional.of(
                result.peers() == 0
                        ? "no far node answered in " + waited
                                + "; start one with the same --frequency, --profile, --link-id and any --key-file, or raise --tx-gain or --timeout"
                        : "the far node acknowledged nothing in " + waited
                                + "; check that it still runs, raise --tx-gain, or allow a more robust mode");
    }
}
