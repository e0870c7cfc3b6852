package lowcrest.radio;

import lowcrest.dsp.Samples;

/** Where a node's samples go and come from, at the profile's rate. Each direction is used by one thread at a time. */
public interface Radio extends AutoCloseable {
    /** Sends a frame right after what came before. It returns once the samples have been taken. */
    void transmit(Samples frame, int count);

    /** Sends nothing for so many samples. */
    void idle(int count);

    /** Returns once everything has gone out. */
    void endTransmission();

    /** Starts calling the listener, from one thread of the radio's choosing, and returns at once. */
    void startReceiving(SampleListener listener);

    /** Whether samples come at their own pace, so that a listener must never wait. Files and simulation do wait. */
    boolean isRealTime();

    /** Ends a reception that would not end by itself. The listener is told before this returns. */
    default void stopReceiving() {}

    /** Turns the transmitter off now and for good, dropping what is queued. Any thread may call it. */
    default void halt() {}

    /** Returns the silence that goes out ahead of each burst's first frame. */
    default double leadInS() {
        return 0;
    }

    /** Tells the automatic gain that what it hears holds frames. Any thread may call it. */
    default void noteFrame() {}

    @Override
    default void close() {}
}
