package lowcrest.transport.tunnel;

import java.io.IOException;
import java.util.OptionalLong;

/** Where a tunnel's datagrams enter and leave on this machine. One thread reads, and another writes. */
public interface Port extends AutoCloseable {
    /** The longest datagram, which is as long as an IP packet can be. */
    int MAX_BYTES = 0xFFFF;

    /** What a port carries. A datagram leaves by the far end's port of the same kind. */
    enum Kind {
        UDP(1),
        IP(2);

        /** On the air. */
        final int id;

        Kind(int id) {
            this.id = id;
        }
    }

    Kind kind();

    /** How many bytes at the start of each datagram are the port's own, and not the user's. */
    default int headBytes() {
        return 0;
    }

    /** Waits for a datagram and returns its length; −1 once the port is closed. */
    int read(byte[] datagram) throws IOException;

    /** False if the system would not take it, or there is nowhere to send it. */
    boolean write(byte[] datagram, int length);

    /** Whether the program that it last wrote to has fallen behind, and is worth waiting for. Only the writing thread asks. */
    default boolean isBacklogged() {
        return false;
    }

    /** Stops waiting for the program that it last wrote to, until it has caught up. */
    default void stopWaiting() {}

    /** What the system has dropped before it could be read; empty where that is not told. */
    OptionalLong dropsBefore();

    /** What it has dropped since it was written, because the program that it was for did not read in time. */
    default OptionalLong dropsAfter() {
        return OptionalLong.empty();
    }

    @Override
    void close() throws IOException;
}
