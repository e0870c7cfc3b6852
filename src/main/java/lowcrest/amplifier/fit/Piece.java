package lowcrest.amplifier.fit;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Likeness;
import lowcrest.dsp.meter.Signals;

/**
 * A stretch of the recording that is the amplifier's output with no sample lost.
 *
 * @param from with {@code to}, its samples, counted along the looping input
 * @param delay where the input's sample 0 would lie in the recording
 * @param phaseRad the carrier's there
 */
record Piece(int from, int to, double delay, double phaseRad, Wander wander, RecorderFaults faults) {
    private static final int PHASE_RUN = 512;
    private static final int WINDOW = 32;

    /** An end is cut where its error is steadily so many times the usual. */
    private static final double ERROR_JUMP = 6;

    /** Or this share of the signal, if that is less, as in a noisy recording. */
    private static final double SIGNAL_SHARE = 0.3;

    /** An error under this share of the signal harms no model. */
    private static final double HARMLESS_SHARE = 1e-5;

    /** The error that the model may make on the highest peaks, as a share of them. */
    private static final double PEAK_SHARE = 0.05;

    int length() {
        return to - from;
    }

    /** Where the input's sample n lies in the recording. */
    double position(double n) {
        return delay + (1 + faults.drift()) * n;
    }

    /** The input's sample that lies at a position in the recording. */
    double inputAt(double position) {
        return (position - delay) / (1 + faults.drift());
    }

    Piece spanning(int newFrom, int newTo) {
        return new Piece(newFrom, newTo, delay, phaseRad, wander, faults);
    }

    /** The same, read so many samples later. Its phase is kept for a signal of this mean frequency. */
    Piece later(double samples, double radPerSample) {
        return new Piece(from, to, delay + samples, phaseRad + samples * radPerSample, wander, faults);
    }

    /** The output for so many samples of the input from {@code first} on, with the recorder's faults undone. */
    Samples read(Resampling recording, int first, int count) {
        Samples heard = faults.read(recording, position(first), count);
        Mixer mixer = new Mixer();
        for (int n = 0; n < count; n += PHASE_RUN) {
            double startRad = carrierRad(first + n);
            double radPerSample = (carrierRad(first + n + PHASE_RUN) - startRad) / PHASE_RUN;
            mixer.mix(heard, n, Math.min(PHASE_RUN, count - n), -startRad, -radPerSample);
        }
        return heard;
    }

    /**
     * Taken two blocks further each way, and then cut back to where the recording stops being the expected output.
     *
     * @param usualError the power of a typical block's error
     */
    Piece withExactEnds(Resampling recording, Expectation expected, int block, double usualError) {
        int start = (int) Math.max(from - 2.0 * block, Math.ceil(inputAt(-0.5)));
        int end = (int) Math.min(to + 2.0 * block, Math.ceil(inputAt(recording.length() - 0.5)));
        // The outermost blocks may be partly foreign, so the gain is taken from one further in.
        int depth = Math.min(2 * block, (length() - block) / 2);
        Piece head = spanning(start, from + depth + block);
        Piece tail = spanning(to - depth - block, end);
        return spanning(
                start + head.foreignSamples(recording, expected, block, usualError, /* atStart= */ true),
                end - tail.foreignSamples(recording, expected, block, usualError, /* atStart= */ false));
    }

    /**
     * Counts the samples at one end that are not the expected output. The cut lies where the sum of log(error/limit) from that end
     * is greatest, so one peak that the model misses cuts nothing.
     */
    private int foreignSamples(
            Resampling recording, Expectation expected, int block, double usualError, boolean atStart) {
        int count = length();
        Samples heard = read(recording, from, count);
        Samples error = expected.values(from, count);
        int innermost = atStart ? Math.max(0, count - block) : 0;
        Likeness inner = Likeness.of(heard, error, innermost, Math.min(count, innermost + block));
        Arithmetic.rotate(error, 0, count, (float) -inner.gainRe(), (float) -inner.gainIm());
        Arithmetic.addScaled(heard, 0, 1, error, 0, count);
        double signal = inner.energy() / block;
        double limit =
                Math.min(ERROR_JUMP * usualError, 1.5 * usualError + SIGNAL_SHARE * signal) + HARMLESS_SHARE * signal;
        int cut = 0;
        double sum = 0;
        double greatest = 0;
        for (int done = WINDOW; done <= count; done += WINDOW) {
            int at = atStart ? done - WINDOW : count - done;
            double power = Signals.meanPower(Signals.slice(error, at, WINDOW));
            double allowance = expected.knows(from + at, WINDOW)
                    ? 0
                    : PEAK_SHARE * Signals.meanPower(Signals.slice(heard, at, WINDOW));
            sum += Math.log(Math.max(power / (limit + allowance), 1 / ERROR_JUMP));
            if (sum > greatest) {
                greatest = sum;
                cut = done + WINDOW;
            }
        }
        return cut;
    }

    private double carrierRad(int n) {
        return phaseRad + faults.radPerSample() * n + wander.atRad(n);
    }
}
