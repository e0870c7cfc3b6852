package lowcrest.radio;

import java.util.Optional;
import lowcrest.dsp.Samples;

/**
 * Where a node's samples go and come from, at the profile's rate. Each direction is used by one thread at a time. The defaults
 * describe a plain stream of samples, which has no tuner or converter and loses nothing.
 */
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
    default boolean isRealTime() {
        return false;
    }

    /** Ends a reception that would not end by itself. The listener is told before this returns. */
    default void stopReceiving() {}

    /** Turns the transmitter off now and for good, dropping what is queued. Any thread may call it. */
    default void halt() {}

    /** Returns the silence that goes out ahead of each burst's first frame. */
    default double leadInS() {
        return 0;
    }

    /** Tells the automatic gain the power of a frame that has been heard. Any thread may call it. */
    default void noteFrame(double power) {}

    /** Returns where the automatic gain now stands, from any origin. Any thread may ask. */
    default double automaticGainDb() {
        return 0;
    }

    /** Returns how far above the carrier it is tuned, which is where its DC spike lies. */
    default double tuningOffsetHz() {
        return 0;
    }

    /** What results call it: the name that would open it again, if it has one. */
    default String name() {
        return "a stream of samples";
    }

    /** What a user should know about this radio and the counts below; empty if nothing. */
    default String caveat() {
        return "";
    }

    /** How the transmitter is set now; empty if there is no tuner, or it was not opened to transmit. */
    default Optional<Tuning> transmitTuning() {
        return Optional.empty();
    }

    default Optional<Tuning> receiveTuning() {
        return Optional.empty();
    }

    /** The resolution of the transmitter's converter; 0 if there is none, or it is unknown. */
    default int transmitBits() {
        return 0;
    }

    default int receiveBits() {
        return 0;
    }

    /** Times that the transmitter ran dry within a burst. */
    default long underruns() {
        return 0;
    }

    /** Times that the transmitter was turned off within a burst, because its samples had stopped or on Ctrl-Z. */
    default long pauses() {
        return 0;
    }

    /** Samples that reached full scale at the receiver's converter. */
    default long clippedSamples() {
        return 0;
    }

    /** Lets go of the radio. A second call does nothing. */
    @Override
    default void close() {}
}
