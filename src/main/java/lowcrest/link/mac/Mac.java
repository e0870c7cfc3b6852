package lowcrest.link.mac;

import lowcrest.link.Step;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;

/**
 * Medium access: decides when a node transmits, and what. It has no thread, socket or clock. One thread calls it and tells it the
 * time, in samples since the node started, so the same code runs on a radio and on a test's simulated clock.
 */
public interface Mac {
    /** A time that never comes. */
    long NEVER = Long.MAX_VALUE;

    /** A frame that hands the air over or closes a link is sent this many times running, and so is a reply. */
    int COPIES = 3;

    /**
     * Decides what happens now, and seals {@code frame} if that is to send it.
     *
     * @param now during a burst, the end of what has been sent, which runs ahead of the clock
     */
    Step next(long now, OutgoingFrame frame);

    /** Returns when a {@link Step#SILENCE} ends, or a {@link Step#WAIT} unless a frame or a datagram arrives first. */
    long dueAt();

    /** Returns how the link stands, in a word or two that the log shows when they change. */
    default String state() {
        return "running";
    }

    /**
     * Borrows a frame that has just been decoded, and returns whether it belongs to this link.
     *
     * @param streamSample how far the receiver has got in its own stream
     */
    default boolean accept(ReceivedFrame frame, long streamSample, long now) {
        return false;
    }

    /** Whether the burst that it is starting takes up a turn that the far node has handed over. */
    default boolean wasHandedTheAir() {
        return false;
    }

    /** The time that it is told has stood still for so long, while one of the nodes kept quiet for its manners. */
    default void clockStood(long samples) {}

    /** Whether it may hear frames of data. One that hears only replies needs far less memory for its receiver. */
    default boolean hearsData() {
        return true;
    }
}
