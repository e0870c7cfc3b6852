package lowcrest.radio;

import lowcrest.dsp.Samples;

/** Where a node's samples go and come from, at the profile's rate. Each direction is used by one thread at a time. */
public interface Radio {
    /** Sends a frame right after what came before. It returns once the samples have been taken. */
    void transmit(Samples frame, int count);

    /** Sends nothing for so many samples. */
    void idle(int count);

    /** Returns once everything has gone out. */
    void endTransmission();

    /** Starts calling the listener, from one thread of the radio's choosing, and returns at once. */
    void startReceiving(SampleListener listener);

    /** Whether samples come at their own pace, so that a listener must never wait. Files and simulation do wait. */
    boolean isLive();
}
