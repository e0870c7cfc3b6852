package lowcrest.link.mac;

import lowcrest.link.DatagramSink;
import lowcrest.link.DatagramSource;

/** What a {@link Duplex} carries. Both directions number their datagrams from 0, and again after each {@link #restart}. */
public interface Traffic extends DatagramSource, DatagramSink {
    /** The peer has every datagram before this one. */
    void acknowledged(int end);

    /** The peer is gone for good, with whatever was on its way to it or from it. */
    void restart();

    /** About what a whole turn carries in the present mode. */
    void turnHolds(int bytes);

    @Override
    default boolean ended() {
        return false;
    }
}
