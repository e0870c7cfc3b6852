package lowcrest.lab.pa;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.lab.pa.PredistortionTrial.Summary;

/**
 * Trials of predistortion at one output power, and at each of a few decibels below it.
 *
 * @param trial the one at the power asked for
 * @param rows the figures of all of them, that one first
 */
public record PredistortionSeries(PredistortionTrial trial, List<Summary> rows) {
    private static final int ROWS = 4;
    /** A trial takes some 100 bytes for each sample, so those of a longer signal run one after another. */
    private static final int MOST_SAMPLES_IN_PARALLEL = 1 << 18;

    /** Runs the trials of a drive of this length. {@code lowerBy} runs one, so many decibels under the power asked for. */
    public static PredistortionSeries of(int samples, IntFunction<PredistortionTrial> lowerBy) {
        IntStream steps = IntStream.range(1, ROWS);
        List<Summary> rows = new ArrayList<>((samples <= MOST_SAMPLES_IN_PARALLEL ? steps.parallel() : steps)
                .mapToObj(db -> lowerBy.apply(db).summary())
                .toList());
        PredistortionTrial asked = lowerBy.apply(0);
        rows.add(0, asked.summary());
        return new PredistortionSeries(asked, rows);
    }

    /** Rounds a drive as a file in the input's own units would. A step of 0 rounds nothing. */
    public static Samples rounded(Samples drive, float step, double driveScale) {
        if (step == 0) {
            return drive;
        }
        Samples stored = Signals.scaled(drive, 1 / driveScale);
        Arithmetic.quantise(stored, stored.capacity(), step);
        return Signals.scaled(stored, driveScale);
    }
}
