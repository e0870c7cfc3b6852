package lowcrest.transport.tunnel;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Linux's counts of what it dropped because a program did not read in time. On other systems they are empty. */
final class KernelDrops {
    private static final int LOCAL_ADDRESS = 1;
    private static final int SOCKET_DROPS = 12;

    /** After the name and eight columns of reception: bytes, packets, errors, drops. */
    private static final int TRANSMIT_DROPS = 12;

    /**
     * Adds up the drops from now on of UDP sockets that come and go, each known by its port at whatever address. A socket's count goes with it
     * when it is closed, so this has only what was there to see at each update.
     */
    static final class Tally {
        private Map<Integer, Long> lastOfPort = ofUdpPorts();
        private long total;

        /** Looks at the sockets that matter now, and returns the total. */
        synchronized long update(List<InetSocketAddress> sockets) {
            Map<Integer, Long> nowOfPort = ofUdpPorts();
            for (int port : sockets.stream().map(InetSocketAddress::getPort).collect(Collectors.toSet())) {
                long now = nowOfPort.getOrDefault(port, 0L);
                long last = lastOfPort.getOrDefault(port, 0L);
                total += now >= last ? now - last : now;
            }
            lastOfPort = nowOfPort;
            return total;
        }
    }

    private KernelDrops() {}

    /** The table gives an address as 32-bit words in the machine's own order. */
    static OptionalLong ofUdp(InetSocketAddress socket) {
        StringBuilder key = new StringBuilder();
        ByteBuffer words = ByteBuffer.wrap(socket.getAddress().getAddress()).order(ByteOrder.nativeOrder());
        while (words.hasRemaining()) {
            key.append(String.format(Locale.ROOT, "%08X", words.getInt()));
        }
        key.append(String.format(Locale.ROOT, ":%04X", socket.getPort()));
        String table = socket.getAddress() instanceof Inet4Address ? "udp" : "udp6";
        return find(table, "\\s+", LOCAL_ADDRESS, key.toString(), SOCKET_DROPS);
    }

    static OptionalLong ofInterface(String name) {
        return find("dev", "[\\s:]+", 0, name, TRANSMIT_DROPS);
    }

    private static Map<Integer, Long> ofUdpPorts() {
        Map<Integer, Long> drops = new HashMap<>();
        for (String table : List.of("udp", "udp6")) {
            read(table, "\\s+", LOCAL_ADDRESS, SOCKET_DROPS)
                    .forEach((address, count) -> drops.merge(
                            Integer.parseInt(address.substring(address.indexOf(':') + 1), 16), count, Long::sum));
        }
        return drops;
    }

    private static OptionalLong find(String table, String separator, int keyColumn, String key, int column) {
        Long count = read(table, separator, keyColumn, column).get(key);
        return count == null ? OptionalLong.empty() : OptionalLong.of(count);
    }

    /** Returns a column of counts by its rows' keys. The heading has no number there, and is left out. */
    private static Map<String, Long> read(String table, String separator, int keyColumn, int column) {
        try (Stream<String> lines = Files.lines(Path.of("/proc/self/net", table))) {
            return lines.map(line -> line.strip().split(separator, -1))
                    .filter(words -> words.length > column && words[column].matches("[0-9]{1,18}"))
                    .collect(Collectors.toMap(
                            words -> words[keyColumn], words -> Long.parseLong(words[column]), Long::sum));
        } catch (IOException | UncheckedIOException notLinux) {
            return Map.of();
        }
    }
}
