package lowcrest.link;

/** Takes what a link receives: each datagram once, as it arrives, which after a loss is not in order. */
public interface DatagramSink {
    /** Borrows the bytes until it returns. They passed a CRC, but anyone may have sent them. */
    void accept(int number, byte[] data, int at, int length);
}
