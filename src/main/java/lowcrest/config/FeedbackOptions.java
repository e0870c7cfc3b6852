package lowcrest.config;

import static lowcrest.config.Setting.Trait.FILE;
import static lowcrest.config.Setting.Trait.SIMULATED;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.OptionalDouble;
import lowcrest.fault.BadInput;
import lowcrest.frame.LinkTiming;
import lowcrest.io.AtomicFile;
import lowcrest.io.Text;
import lowcrest.io.TextFile;
import lowcrest.io.Units;
import lowcrest.link.LinkSettings;
import lowcrest.link.auth.Key;
import lowcrest.link.mac.AirFeedback;
import lowcrest.radio.RadioSettings;
import lowcrest.station.SimulatedLink;
import lowcrest.transport.UdpFeedback;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** The options that say how feedback gets back to the sender. */
public record FeedbackOptions(Values values) {
    /** The ways back. */
    public enum Route {
        NONE,
        AIR,
        UDP,
        /** Through memory, between two nodes in one process. */
        DIRECT
    }

    public static final Setting<String> FEEDBACK = Setting.text(
            "feedback",
            "ROUTE",
            "air (the receiving radio transmits replies), udp://HOST:PORT (where the sender listens; the same on both nodes), or none. The default is none; link passes it through memory.");
    public static final Setting<Double> TIMEOUT = Setting.seconds(
                    "timeout",
                    "Give up after this long with nothing new acknowledged or, receiving, nothing heard (default: 30s, stretched under 50 kHz).")
            .usual(LinkSettings.DEFAULT_TIMEOUT_S);
    public static final Setting<Double> FREQUENCY = Setting.hertz(
            "feedback-frequency", "A second carrier for replies, so that full-duplex radios need not take turns.");
    public static final Setting<Path> KEY_FILE = Setting.path(
                    "key-file",
                    "FILE",
                    "A secret, the same on both nodes, that authenticates frames and feedback. It hides nothing. UDP feedback beyond loopback needs one.")
            .with(FILE);
    public static final Setting<Double> TURNAROUND = Setting.seconds(
                    "turnaround", "Time left for the other radio to turn round (default: 60ms).")
            .usual(AirFeedback.USUAL_TURNAROUND_S);
    public static final Setting<Double> BURST = Setting.seconds(
                    "burst",
                    "The longest that the sender keeps the air when taking turns (default: 1.2s). Under 50 kHz any value is stretched in proportion.")
            .usual(AirFeedback.USUAL_BURST_S);
    public static final SettingGroup ALL = SettingGroup.of(FEEDBACK, TIMEOUT, FREQUENCY, KEY_FILE, TURNAROUND, BURST);

    public static final Setting<Double> DELAY = Setting.seconds(
                    "feedback-delay", "How late simulated feedback arrives (default: 10ms).")
            .usual(SimulatedLink.WayBack.USUAL.delayS())
            .with(SIMULATED);
    public static final Setting<Double> LOSS = Setting.of(
                    "feedback-loss",
                    "FRACTION",
                    Quantities::fraction,
                    "The share of simulated feedback that is lost (default: {}).")
            .usual(0)
            .with(SIMULATED);

    /** Unless it is given, it stretches on a narrow channel. */
    public double timeoutS(Profile profile) {
        return values.has(TIMEOUT) ? values.get(TIMEOUT) : LinkTiming.stretchedS(profile, values.get(TIMEOUT));
    }

    public Route route(Route fallback) {
        if (!values.has(FEEDBACK)) {
            return values.has(FREQUENCY) ? Route.AIR : fallback;
        }
        Route chosen = values.get(FEEDBACK).startsWith("udp:")
                ? Route.UDP
                : Parts.oneOf("feedback", values.get(FEEDBACK), "air", "udp://HOST:PORT", "none")
                                .equals("air")
                        ? Route.AIR
                        : Route.NONE;
        if (values.has(FREQUENCY) && chosen != Route.AIR) {
            throw new BadInput("`feedback-frequency` needs `feedback` air");
        }
        return chosen;
    }

    /** Returns the route for a recording of this name, which has none, or for a pipe, which may have UDP. */
    public Route routeOfStream(String name) {
        Route chosen = route(Route.NONE);
        if (chosen != Route.NONE && !name.equals("-")) {
            throw new BadInput("a recording cannot carry feedback; use `feedback` none, or the link command");
        } else if (chosen == Route.AIR) {
            throw new BadInput("a pipe runs one way, and cannot carry replies; use `feedback` udp://127.0.0.1:PORT");
        }
        return chosen;
    }

    public AirFeedback air() {
        return new AirFeedback(!values.has(FREQUENCY), values.get(TURNAROUND), values.get(BURST));
    }

    /** The carrier of replies over the air. */
    public double replyHz(double carrierHz) {
        return values.find(FREQUENCY).orElse(carrierHz);
    }

    /** What a node asks of its radio: its own direction and, for replies over the air or to listen first, the other. */
    public RadioSettings radioSettings(
            RadioOptions.End end, Route chosen, double carrierHz, Profile profile, RadioSettings.Hardware hardware) {
        double replyHz = replyHz(carrierHz);
        if (values.has(FREQUENCY) && Math.abs(replyHz - carrierHz) < profile.sampleRateHz()) {
            throw new BadInput("`feedback-frequency` must be at least " + Units.si(profile.sampleRateHz(), "Hz")
                    + " from `frequency`, or each node drowns its own receiver");
        }
        OptionalDouble data = OptionalDouble.of(carrierHz);
        OptionalDouble replies = chosen == Route.AIR ? OptionalDouble.of(replyHz) : OptionalDouble.empty();
        boolean sender = end == RadioOptions.End.SENDER;
        MannerOptions manners = new MannerOptions(values);
        if (values.has(FREQUENCY)) {
            manners.refuseListening("with `feedback-frequency` a node does not hear the carrier that it sends on");
        }
        boolean listens = manners.listens() && (sender || chosen == Route.AIR);
        RadioSettings settings = new RadioSettings(
                profile.sampleRateHz(),
                profile.bandwidthHz(),
                sender ? data : replies,
                sender && !listens ? replies : data,
                values.has(FREQUENCY),
                hardware);
        return listens ? settings.hearingNeighbours() : settings;
    }

    /** Null unless the route is UDP. */
    public @Nullable UdpFeedback openUdp(RadioOptions.End end, Route chosen) throws IOException {
        if (chosen != Route.UDP) {
            return null;
        }
        return end == RadioOptions.End.SENDER
                ? UdpFeedback.listening(address(), key())
                : UdpFeedback.sendingTo(address(), key());
    }

    /** Null unless a key's file is given. */
    public @Nullable Key key() {
        try {
            return values.has(KEY_FILE) ? new Key(key(values.get(KEY_FILE))) : null;
        } catch (NoSuchFileException e) {
            throw new BadInput("cannot read the key " + values.get(KEY_FILE) + ": no such file", e);
        } catch (IOException e) {
            throw new BadInput("cannot read the key " + values.get(KEY_FILE) + ": " + AtomicFile.reason(e), e);
        }
    }

    /** A long key has several lines, whose ends may differ between the two nodes. */
    public static byte[] key(Path file) throws IOException {
        String key = String.join("\n", TextFile.read(file).strip().lines().toList());
        if (key.isEmpty() || key.contains(Text.MALFORMED)) {
            throw new BadInput(file + (key.isEmpty() ? " is empty" : " is not UTF-8 text")
                    + "; make a key with: head -c 24 /dev/urandom | base64");
        }
        return key.getBytes(StandardCharsets.UTF_8);
    }

    /** With no host, loopback. */
    private InetSocketAddress address() {
        String wrong = "'" + values.get(FEEDBACK) + "' is not of the form udp://HOST:PORT";
        try {
            URI uri = new URI(values.get(FEEDBACK).replace("udp://:", "udp://127.0.0.1:"));
            if (uri.getHost() == null || uri.getPort() < 1 || uri.getPort() > 65535) {
                throw new BadInput(wrong);
            }
            InetSocketAddress address = new InetSocketAddress(uri.getHost(), uri.getPort());
            if (address.isUnresolved()) {
                throw new BadInput("the host " + uri.getHost() + " is unknown; give its address");
            }
            return address;
        } catch (URISyntaxException e) {
            throw new BadInput(wrong, e);
        }
    }
}
