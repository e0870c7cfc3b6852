package lowcrest.amplifier.fit;

import java.util.Optional;
import lowcrest.dsp.Samples;

/**
 * An amplifier's input and output, sample for sample. The output keeps its recorded level, and has the input's mean phase.
 *
 * @param noise what is left in the output of the noise, from the difference of its odd and even loops; empty under two loops
 * @param delay where the input's first sample lay in the output, in samples; of a loop, the first time after −½ of it
 * @param cyclesPerSample the carrier offset that was removed
 * @param clockPpm how many more samples the output had, in a million
 * @param loops how much of the input the output held; repeats were averaged
 * @param changeDb the strongest loop's power over the weakest's
 */
public record Pair(
        Samples input,
        Samples output,
        Optional<Samples> noise,
        double delay,
        double cyclesPerSample,
        double clockPpm,
        double loops,
        double changeDb) {
    /** Of signals that need no aligning. */
    public static Pair exact(Samples input, Samples output) {
        return new Pair(input, output, Optional.empty(), 0, 0, 0, 1, 0);
    }

    public int length() {
        return input.capacity();
    }
}
