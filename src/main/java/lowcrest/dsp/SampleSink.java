package lowcrest.dsp;

/** Takes a stream of samples, one run at a time, and is told where the stream has holes. */
public interface SampleSink {
    /** Keeps nothing. */
    SampleSink NONE = (samples, count) -> {};

    /** Borrows the first {@code count} samples until it returns. */
    void accept(Samples samples, int count);

    /** Says that samples are missing before the next run; {@code loss} says how far the place and the number can be trusted. */
    default void gap(long lostSamples, Loss loss) {}
}
