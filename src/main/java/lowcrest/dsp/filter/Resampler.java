package lowcrest.dsp.filter;

import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;

/**
 * Changes a stream's rate by any ratio, with a polyphase windowed sinc. It is flat to 0.36 of the lower rate, and what would
 * fold into that band is 70 dB down.
 */
public final class Resampler {
    private static final int TAPS_AT_LOWER_RATE = 16;
    private static final double KAISER_BETA = 7;
    private static final int PHASES = 1024;
    private static final int BATCH = 128;

    private final double inputsPerOutput;
    private final int taps;
    /** One row of taps for each phase. */
    private final float[] kernels;

    private final Samples line;
    private final Correlator sums = new Correlator();

    /** For each output of a batch: its first sample, its row of taps, and its sums, one for each lane. */
    private final int[] firsts = new int[BATCH];

    private final int[] rows = new int[BATCH];
    private final Samples partials = new Samples(BATCH * Simd.MAX_LANES);
    /** Where the next output's first tap lies in the line. */
    private double position;

    public Resampler(double inputRateHz, double outputRateHz, int maxInputs) {
        inputsPerOutput = inputRateHz / outputRateHz;
        double stretch = Math.max(1, inputsPerOutput);
        taps = (int) Math.ceil(TAPS_AT_LOWER_RATE * stretch / Simd.MAX_LANES) * Simd.MAX_LANES;
        kernels = new float[PHASES * taps];
        for (int phase = 0; phase < PHASES; phase++) {
            float[] row = Windows.lowPass(
                    taps, taps / 2.0 - 1 + (phase + 0.5) / PHASES, taps / 2.0, 0.5 / stretch, KAISER_BETA);
            System.arraycopy(row, 0, kernels, phase * taps, taps);
        }
        line = new Samples(taps + maxInputs);
    }

    /** The most outputs that so many inputs can give. */
    public int maxOutputs(int inputs) {
        return (int) (inputs / inputsPerOutput) + 2;
    }

    /** The zeros that push the last sample all the way out. */
    public int memory() {
        return taps;
    }

    /** The instant that an output stands for, in inputs from the first. */
    public double inputTime(long output) {
        return (double) output * inputsPerOutput - taps / 2.0 - 1;
    }

    /** Writes to the start of {@code out}, and returns how many samples. */
    public int process(Samples in, int from, int count, Samples out) {
        in.copyTo(from, line, taps, count);
        int done = 0;
        while (position < count) {
            int batch = 0;
            for (; batch < BATCH && position < count; position += inputsPerOutput, batch++) {
                firsts[batch] = (int) position;
                int phase = (int) ((position - firsts[batch]) * PHASES);
                rows[batch] = phase * taps;
            }
            if (Simd.ENABLED) {
                VectorFir.partialSums(line.re, line.im, firsts, kernels, rows, taps, batch, partials.re, partials.im);
                addLanes(partials.re, batch, out.re, done);
                addLanes(partials.im, batch, out.im, done);
            } else {
                filterScalar(batch, out, done);
            }
            done += batch;
        }
        position -= count;
        line.copyTo(count, line, 0, taps);
        return done;
    }

    private void filterScalar(int batch, Samples out, int at) {
        for (int n = 0; n < batch; n++) {
            sums.weigh(line, firsts[n], kernels, rows[n], taps);
            out.re[at + n] = (float) sums.re();
            out.im[at + n] = (float) sums.im();
        }
    }

    private static void addLanes(float[] x, int count, float[] out, int at) {
        for (int n = 0; n < count; n++) {
            int k = Simd.MAX_LANES * n;
            out[at + n] = ((x[k] + x[k + 1]) + (x[k + 2] + x[k + 3])) + ((x[k + 4] + x[k + 5]) + (x[k + 6] + x[k + 7]));
        }
    }
}
