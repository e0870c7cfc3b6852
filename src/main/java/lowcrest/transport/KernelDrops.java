package lowcrest.transport;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Linux's counts of what it dropped because a program did not read in time. On other systems they are empty. */
final class KernelDrops {
    private static final int LOCAL_ADDRESS = 1;
    private static final int SOCKET_DROPS = 12;

    /** After the name and eight columns of reception: bytes, packets, errors, drops. */
    private static final int TRANSMIT_DROPS = 12;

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

    /** Of the socket that has this port, at whatever address; 0 if there is none. */
    static long ofUdpPort(int port) {
        String key = String.format(Locale.ROOT, ":%04X", port);
        return Stream.of("udp", "udp6")
                .mapToLong(table -> find(table, "\\s+", LOCAL_ADDRESS, ".*" + key, SOCKET_DROPS)
                        .orElse(0))
                .sum();
    }

    static OptionalLong ofInterface(String name) {
        return find("dev", "[\\s:]+", 0, Pattern.quote(name), TRANSMIT_DROPS);
    }

    private static OptionalLong find(String table, String separator, int keyColumn, String key, int column) {
        try (Stream<String> lines = Files.lines(Path.of("/proc/self/net", table))) {
            return lines.map(line -> line.strip().split(separator, -1))
                    .filter(words -> words.length > column && words[keyColumn].matches(key))
                    .mapToLong(words -> Long.parseLong(words[column]))
                    .findFirst();
        } catch (IOException | UncheckedIOException | NumberFormatException notLinux) {
            return OptionalLong.empty();
        }
    }
}
