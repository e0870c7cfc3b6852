package lowcrest.radio;

import java.util.Map;
import lowcrest.dsp.Samples;

/** A piece of hardware behind its library, at its own rate and frequency. Failures are {@link RadioException}s. */
public interface Device extends AutoCloseable {
    /** Sends bursts. One thread uses it, but {@link #halt} may come from any. */
    interface Output {
        void start();

        /** Waits for room in the device's queue. */
        void write(Samples samples, int from, int count);

        /** Ends the burst, and returns once it has gone out, where that can be had sooner than the stop. {@link #finish} follows. */
        default void drain() {}

        /** Returns once everything written has gone out and the transmitter is off. */
        void finish();

        /** Turns the transmitter off now and for good, dropping what is queued. */
        void halt();

        /** The silence that goes out at the start of each burst. */
        double leadInS();

        long underruns();
    }

    /** Receives. It is used by one thread at a time. */
    interface Input {
        /** What {@link #read} returns where the device lost samples. */
        int GAP = -1;

        void start();

        /** Returns how many samples it read, which is 0 after a short wait for none, or {@link #GAP}. */
        int read(Samples out);

        void stop();

        /** Gaps so far, of known place or not; complete once stopped. */
        long overruns();

        /** The most samples that the device hands over at once. */
        int bufferSamples();
    }

    /** As {@code radio} would name it. */
    String name();

    /** The versions of its library and firmware, as far as they tell. */
    default String versions() {
        return "unknown";
    }

    boolean canTransmit();

    boolean isFullDuplex();

    /** Whether its receiver can be tuned with no effect on its transmitter. */
    default boolean tunesEachWay() {
        return isFullDuplex();
    }

    /** What a user should know about this radio and its counters; empty if nothing. */
    default String caveat() {
        return "";
    }

    Abilities abilities(Direction direction);

    /** Sets a direction up, without starting it, and returns what the device made of the settings. */
    Tuning tune(Direction direction, Tuning tuning);

    /** May be called while receiving. */
    void setReceiveGains(Map<String, Double> gainsDb);

    Output output();

    Input input();

    @Override
    void close();
}
