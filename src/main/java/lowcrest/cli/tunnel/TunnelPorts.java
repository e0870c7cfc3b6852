package lowcrest.cli.tunnel;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lowcrest.cli.job.Converters;
import lowcrest.fault.BadInput;
import lowcrest.transport.tunnel.TunPort;
import lowcrest.transport.tunnel.TunSettings;
import lowcrest.transport.tunnel.UdpPort;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where a tunnel's datagrams enter and leave. */
final class TunnelPorts {
    private static final Pattern ENDPOINT = Pattern.compile("(?:udp://)?(?:(\\[[^]]+]|[^:]*):)?(\\d{1,5})");

    @Option(
            names = "--listen",
            order = 4,
            paramLabel = "[HOST:]PORT",
            description = "UDP datagrams sent here go to the far end. With no host, loopback.")
    @Nullable
    String listen;

    @Option(
            names = "--deliver",
            order = 5,
            paramLabel = "[HOST:]PORT",
            description =
                    "Where the far end's UDP datagrams go (default: each reply to the client of --listen that asked).")
    @Nullable
    String deliver;

    @Option(
            names = "--tun",
            order = 6,
            paramLabel = "NAME",
            description = "Carry the IP packets of this Linux interface, which is made if need be.")
    @Nullable
    String tun;

    @Option(
            names = "--address",
            order = 7,
            paramLabel = "IP/BITS",
            description = "The interface's own IPv4 address, as in 10.9.0.1/24.")
    @Nullable
    String address;

    @Option(
            names = "--mtu",
            order = 8,
            paramLabel = "BYTES",
            converter = Converters.Count.class,
            description = "The interface's longest packet (default: 1500).")
    @Nullable
    Integer mtu;

    @Option(
            names = "--queue",
            order = 9,
            paramLabel = "BYTES",
            converter = Converters.Count.class,
            description =
                    "What may wait for the air; more is dropped and counted (default: 4M for UDP, and two turns' worth for --tun).")
    @Nullable
    Integer queueBytes;

    /** Null if UDP was not asked for. */
    @Nullable
    UdpPort openUdp() throws IOException {
        if (listen == null && deliver == null && tun == null) {
            throw new BadInput("a tunnel needs an end on this machine: --listen PORT, --deliver PORT, or --tun NAME");
        }
        return listen == null && deliver == null
                ? null
                : new UdpPort(endpoint("--listen", listen), endpoint("--deliver", deliver));
    }

    /** Null if no interface was asked for. */
    @Nullable
    TunPort openTun() {
        if (tun == null && (address != null || mtu != null)) {
            throw new BadInput("--address and --mtu are for an interface; add --tun lowcrest0");
        }
        return tun == null
                ? null
                : TunPort.open(new TunSettings(
                        tun, Optional.ofNullable(address).map(TunSettings.Address::parse), optional(mtu)));
    }

    OptionalInt queueBytes() {
        return optional(queueBytes);
    }

    private static OptionalInt optional(@Nullable Integer value) {
        return value == null ? OptionalInt.empty() : OptionalInt.of(value);
    }

    private static @Nullable InetSocketAddress endpoint(String option, @Nullable String text) {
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
