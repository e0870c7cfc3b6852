package lowcrest.link;

/** Supplies what a link sends. */
public interface DatagramSource {
    int MAX_BYTES = 2048;

    /** Writes the next datagram, of at most {@link #MAX_BYTES}, and returns its length; 0 if there is none now. */
    int next(byte[] buffer, int at);

    /** Whether there will never be another. */
    boolean ended();
}
