package lowcrest.radio;

import lowcrest.dsp.Samples;
import org.jspecify.annotations.Nullable;

/** Takes a radio's received samples. */
public interface SampleListener {
    /** Borrows the samples until it returns; false asks the radio to stop. */
    boolean samples(Samples samples, int count);

    /** The next samples do not follow on from the last. */
    default void gap() {}

    /** The radio has lost samples this many more times; where, it may not know. */
    default void overran(long times) {}

    /** The stream is over; {@code failure} says why, unless it simply ended. */
    void ended(@Nullable RuntimeException failure);
}
