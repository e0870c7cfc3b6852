package lowcrest.transport.tunnel;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.ArrayList;
import java.util.List;

/**
 * How much waits unread in another program's UDP socket on this machine, which Linux shows in two tables. They are read without
 * allocating. A line's second colon is followed by the socket's port, and its fourth by the backlog, both in hexadecimal.
 */
final class SocketBacklog implements AutoCloseable {
    private static final int PORT_COLON = 2;
    private static final int BACKLOG_COLON = 4;

    private final List<RandomAccessFile> tables = new ArrayList<>();
    private final byte[] text = new byte[4096];

    SocketBacklog() {
        for (String name : List.of("udp", "udp6")) {
            try {
                tables.add(new RandomAccessFile("/proc/self/net/" + name, "r"));
            } catch (FileNotFoundException notLinux) {
                // Then no socket seems to have a backlog.
            }
        }
    }

    /** In bytes of the socket's buffer; 0 if it is not known. */
    long of(int port) {
        long bytes = 0;
        try {
            for (int n = 0; n < tables.size() && bytes == 0; n++) {
                bytes = scan(tables.get(n), port);
            }
        } catch (IOException unreadable) {
            // Delivery goes on without it.
        }
        return bytes;
    }

    @Override
    public void close() throws IOException {
        for (RandomAccessFile table : tables) {
            table.close();
        }
    }

    private long scan(RandomAccessFile table, int port) throws IOException {
        table.seek(0);
        int colons = 0;
        long number = 0;
        boolean inNumber = false;
        boolean matches = false;
        for (int length = table.read(text); length > 0; length = table.read(text)) {
            for (int at = 0; at < length; at++) {
                int digit = Character.digit(text[at], 16);
                if (inNumber && digit >= 0) {
                    number = 16 * number + digit;
                    continue;
                } else if (inNumber && colons == PORT_COLON) {
                    matches = number == port;
                } else if (inNumber && colons == BACKLOG_COLON && matches) {
                    return number;
                }
                inNumber = text[at] == ':';
                colons = text[at] == '\n' ? 0 : colons + (inNumber ? 1 : 0);
                number = 0;
            }
        }
        return 0;
    }
}
