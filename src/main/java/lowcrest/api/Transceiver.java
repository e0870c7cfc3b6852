package lowcrest.api;

import java.io.IOException;

/**
 * A radio of your own, for a {@link Node}. Its samples are at the profile's rate, with the signal at their centre. Each direction is
 * called by one thread at a time, and only if the node needs it.
 */
public interface Transceiver {
    /** Sends the first {@code count} samples right after those before, and returns once it has taken them. The buffer is only lent. */
    void transmit(Iq samples, int count) throws IOException;

    /** Returns once everything has gone out and the transmitter is off. */
    void endBurst() throws IOException;

    /** Turns the transmitter off at once, and drops what is queued. It is called after a failure, from any thread. */
    void halt();

    /**
     * Fills the start of the buffer with the next samples heard. It should return within about 0.1 s, so that the node can end.
     *
     * @return how many samples there are, which may be 0; or −1 if there will be no more
     */
    int receive(Iq samples) throws IOException;

    /** Returns how often the receiver has lost samples so far. The node reports each time, and joins no frame across it. */
    default long overruns() {
        return 0;
    }

    /** Returns the bits of the transmitter's converter, whose rounding counts against the ACLR limit; 0 if it does not round. */
    default int transmitBits() {
        return 0;
    }

    /** Returns whether samples pass at their own pace. If not, the node's clock is the samples that it sends, and its silence is zeros. */
    default boolean isRealTime() {
        return true;
    }
}
