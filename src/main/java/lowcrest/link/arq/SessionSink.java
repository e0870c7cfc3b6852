package lowcrest.link.arq;

import lowcrest.link.DatagramSink;

/** The far end of a {@link SessionSource}. It keeps to the first contents that it takes, and may be given a datagram twice. */
public interface SessionSink extends DatagramSink {
    /** Borrows the body of a call; false if it offers other contents. */
    boolean takesCall(byte[] data, int at, int length);

    /**
     * Whether it takes the datagrams that come under this name with no call.
     *
     * @param ofContents false for the name of a session or link, which says nothing of what it carries
     */
    boolean takesUncalled(int name, boolean ofContents);

    /** Borrows a datagram, and returns whether it has kept it. One that it has not kept is not acknowledged, and so comes again. */
    boolean offer(int number, byte[] data, int at, int length);

    @Override
    default void accept(int number, byte[] data, int at, int length) {
        offer(number, data, at, length);
    }

    /** Called after each frame that was taken, before it is acknowledged. */
    void flush();

    /** Writes a note for the sender, of at most {@code room} bytes, and returns its length. There is always room for one. */
    int describe(byte[] note, int room);
}
