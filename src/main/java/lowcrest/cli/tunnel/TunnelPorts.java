package lowcrest.cli.tunnel;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.LinkOptions;
import lowcrest.config.Setting;
import lowcrest.config.Values;
import lowcrest.fault.BadInput;
import lowcrest.transport.tunnel.TunPort;
import lowcrest.transport.tunnel.TunSettings;
import lowcrest.transport.tunnel.UdpPort;
import org.jspecify.annotations.Nullable;

/** The options that say where a tunnel's datagrams enter and leave. */
record TunnelPorts(Values values) {
    private static final Pattern ENDPOINT = Pattern.compile("(?:udp://)?(?:(\\[[^]]+]|[^:]*):)?(\\d{1,5})");

    /** An interface, or a port beyond loopback, joins the air to more than this machine's own programs. That needs a key, or the user's word. */
    void refuseIfOpenUnasked() {
        Optional<Setting<String>> reached = values.has(LinkOptions.TUN)
                ? Optional.of(LinkOptions.TUN)
                : Stream.of(LinkOptions.LISTEN, LinkOptions.DELIVER)
                        .filter(this::isBeyondLoopback)
                        .findFirst();
        if (reached.isPresent() && !values.has(FeedbackOptions.KEY_FILE) && !values.get(LinkOptions.OPEN)) {
            throw new BadInput("anyone in range could send into " + reached.get() + " " + values.get(reached.get())
                    + "; give both ends the same --key-file, or say --open");
        }
    }

    private boolean isBeyondLoopback(Setting<String> option) {
        InetSocketAddress address = endpoint(option);
        return address != null && !address.getAddress().isLoopbackAddress();
    }

    /** Null if UDP was not asked for. */
    @Nullable
    UdpPort openUdp() throws IOException {
        boolean wanted = values.has(LinkOptions.LISTEN) || values.has(LinkOptions.DELIVER);
        if (!wanted && !values.has(LinkOptions.TUN)) {
            throw new BadInput("a tunnel needs an end on this machine: --listen PORT, --deliver PORT, or --tun NAME");
        }
        return wanted ? new UdpPort(endpoint(LinkOptions.LISTEN), endpoint(LinkOptions.DELIVER)) : null;
    }

    /** Null if no interface was asked for. */
    @Nullable
    TunPort openTun() {
        if (!values.has(LinkOptions.TUN) && (values.has(LinkOptions.ADDRESS) || values.has(LinkOptions.MTU))) {
            throw new BadInput("--address and --mtu are for an interface; add --tun lowcrest0");
        }
        return !values.has(LinkOptions.TUN)
                ? null
                : TunPort.open(new TunSettings(
                        values.get(LinkOptions.TUN),
                        values.find(LinkOptions.ADDRESS).map(TunSettings.Address::parse),
                        values.optionalInt(LinkOptions.MTU)));
    }

    private @Nullable InetSocketAddress endpoint(Setting<String> option) {
        String text = values.find(option).orElse(null);
        if (text == null) {
            return null;
        }
        Matcher parts = ENDPOINT.matcher(text);
        int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
        if (port < 1 || port > 65535) {
            throw new BadInput(option + ": '" + text + "' is not a port from 1 to 65535, or HOST:PORT");
        }
        String host = parts.group(1);
        try {
            return new InetSocketAddress(
                    InetAddress.getAllByName(host == null || host.isEmpty() ? "127.0.0.1" : host)[0], port);
        } catch (UnknownHostException e) {
            throw new BadInput(option + ": the host " + host + " is unknown; give its address", e);
        }
    }
}
