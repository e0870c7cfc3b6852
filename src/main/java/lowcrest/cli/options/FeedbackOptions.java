package lowcrest.cli.options;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Objects;
import java.util.OptionalDouble;
import lowcrest.cli.job.Converters;
import lowcrest.config.Parts;
import lowcrest.config.TextFile;
import lowcrest.fault.BadInput;
import lowcrest.io.Text;
import lowcrest.io.Units;
import lowcrest.link.LinkSettings;
import lowcrest.link.mac.AirFeedback;
import lowcrest.radio.RadioSettings;
import lowcrest.transport.UdpFeedback;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how feedback gets back to the sender. */
public final class FeedbackOptions {
    /** The ways back. */
    public enum Route {
        NONE,
        AIR,
        UDP,
        /** Through memory, between two nodes in one process. */
        DIRECT
    }

    @Option(
            names = "--feedback",
            order = 40,
            paramLabel = "ROUTE",
            description =
                    "air (the receiving radio transmits replies), udp://HOST:PORT (where the sender listens; the same on both nodes), or none. The default is none; link passes it through memory.")
    @Nullable
    String route;

    @Option(
            names = "--timeout",
            order = 41,
            paramLabel = "TIME",
            converter = Converters.Seconds.class,
            description =
                    "Give up after this long with nothing new acknowledged or, receiving, nothing heard (default: 30s).")
    public double timeoutS = LinkSettings.DEFAULT_TIMEOUT_S;

    @Option(
            names = "--feedback-frequency",
            order = 42,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "A second carrier for replies, so that full-duplex radios need not take turns.")
    public @Nullable Double frequencyHz;

    @Option(
            names = "--key-file",
            order = 43,
            paramLabel = "FILE",
            description = "A secret that authenticates UDP feedback; required beyond loopback.")
    @Nullable
    Path keyFile;

    @Option(
            names = "--turnaround",
            order = 44,
            paramLabel = "TIME",
            converter = Converters.Seconds.class,
            description = "Time left for the other radio to turn round (default: 60ms).")
    double turnaroundS = AirFeedback.USUAL_TURNAROUND_S;

    @Option(
            names = "--burst",
            order = 45,
            paramLabel = "TIME",
            converter = Converters.Seconds.class,
            description = "The longest that the sender keeps the air when taking turns (default: 1.2s).")
    double burstS = AirFeedback.USUAL_BURST_S;

    public Route route(Route fallback) {
        if (route == null) {
            return frequencyHz != null ? Route.AIR : fallback;
        }
        Route chosen = route.startsWith("udp:")
                ? Route.UDP
                : Parts.oneOf("feedback", route, "air", "udp://HOST:PORT", "none")
                                .equals("air")
                        ? Route.AIR
                        : Route.NONE;
        if (frequencyHz != null && chosen != Route.AIR) {
            throw new BadInput("--feedback-frequency needs --feedback air");
        }
        return chosen;
    }

    /** Returns the route for a recording of this name, which has none, or for a pipe, which may have UDP. */
    public Route routeOfStream(String name) {
        Route chosen = route(Route.NONE);
        if (chosen != Route.NONE && !name.equals("-")) {
            throw new BadInput("a recording cannot carry feedback; use --feedback none, or the link command");
        } else if (chosen == Route.AIR) {
            throw new BadInput("a pipe runs one way, and cannot carry replies; use --feedback udp://127.0.0.1:PORT");
        }
        return chosen;
    }

    public AirFeedback air() {
        return new AirFeedback(frequencyHz == null, turnaroundS, burstS);
    }

    /** The carrier of replies over the air. */
    public double replyHz(double carrierHz) {
        return Objects.requireNonNullElse(frequencyHz, carrierHz);
    }

    /** What a node asks of its radio: its own direction and, for replies over the air, the other. */
    public RadioSettings radioSettings(
            RadioOptions.End end, Route chosen, double carrierHz, Profile profile, RadioSettings.Hardware hardware) {
        double replyHz = replyHz(carrierHz);
        if (frequencyHz != null && Math.abs(replyHz - carrierHz) < profile.sampleRateHz()) {
            throw new BadInput("--feedback-frequency must be at least " + Units.si(profile.sampleRateHz(), "Hz")
                    + " from --frequency, or each node drowns its own receiver");
        }
        OptionalDouble data = OptionalDouble.of(carrierHz);
        OptionalDouble replies = chosen == Route.AIR ? OptionalDouble.of(replyHz) : OptionalDouble.empty();
        boolean sender = end == RadioOptions.End.SENDER;
        return new RadioSettings(
                profile.sampleRateHz(),
                profile.bandwidthHz(),
                sender ? data : replies,
                sender ? replies : data,
                frequencyHz != null,
                hardware);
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

    private byte[] key() throws IOException {
        return keyFile == null ? new byte[0] : key(keyFile);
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
        String wrong = "'" + route + "' is not of the form udp://HOST:PORT";
        try {
            URI uri = new URI(String.valueOf(route).replace("udp://:", "udp://127.0.0.1:"));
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
