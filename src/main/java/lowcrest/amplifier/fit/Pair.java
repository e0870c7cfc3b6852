package lowcrest.amplifier.fit;

import java.util.List;
import java.util.Optional;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;

/**
 * An amplifier's input and output, sample for sample. The output keeps its recorded level, and has the input's mean phase.
 *
 * @param noise what is left in the output of the noise, from the difference of its odd and even loops; empty under two loops
 * @param delay where the input's first sample lay in the output, in samples; of a loop, the first time after −½ of it
 * @param cyclesPerSample the carrier offset that was removed
 * @param clockPpm how many more samples the output had, in a million
 * @param loops how much of the input the output held; repeats were averaged
 * @param changeDb the strongest loop's power over the weakest's
 * @param gaps where the output slipped against the input
 */
public record Pair(
        Samples input,
        Samples output,
        Optional<Samples> noise,
        double delay,
        double cyclesPerSample,
        double clockPpm,
        double loops,
        double changeDb,
        List<Gap> gaps) {
    /**
     * A slip, in the output's own samples.
     *
     * @param lostSamples how many are missing, up to whole loops; negative where there are too many
     */
    public record Gap(long nearSample, long lostSamples) {}

    /** Of signals that need no aligning. */
    public static Pair exact(Samples input, Samples output) {
        return new Pair(input, output, Optional.empty(), 0, 0, 0, 1, 0, List.of());
    }

    /** So many of its samples, with the figures of the whole. */
    public Pair slice(int first, int count) {
        Samples sent = Signals.slice(input, first, count);
        Samples heard = Signals.slice(output, first, count);
        return new Pair(sent, heard, noise, delay, cyclesPerSample, clockPpm, loops, changeDb, gaps);
    }

    public int length() {
        return input.capacity();
    }
}
