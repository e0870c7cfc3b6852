package lowcrest.link;

import lowcrest.modem.ReceivedFrame;

/** What a receiving node hands its decoded frames to. Positions are those of the node's stream. */
public interface FrameSink {
    /** Borrows a frame; false if it is no business of this link's. */
    boolean accept(ReceivedFrame frame, long nowSamples);

    /** Everything up to this position has been passed to {@link #accept}. */
    default void passed(long nowSamples) {}
}
