package lowcrest.dsp;

/**
 * Changes a stream's rate by any ratio, with a polyphase windowed sinc. It is flat to 0.36 of the lower rate, and what would
 * fold into that band is 70 dB down.
 */
public final class Resampler {
    private static final int TAPS_AT_LOWER_RATE = 16;
    private static final double KAISER_BETA = 7;
    private static final int PHASES = 1024;

    private final double inputsPerOutput;
    private final int taps;
    /** One row of taps for each phase. */
    private final float[] kernels;

    private final Samples line;
    private final Correlator sums = new Correlator();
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
        for (; position < count; position += inputsPerOutput) {
            int first = (int) position;
            int phase = (int) ((position - first) * PHASES);
            sums.weigh(line, first, kernels, phase * taps, taps);
            out.re[done] = (float) sums.re();
            out.im[done++] = (float) sums.im();
        }
        position -= count;
        line.copyTo(count, line, 0, taps);
        return done;
    }
}
