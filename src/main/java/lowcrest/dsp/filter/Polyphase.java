package lowcrest.dsp.filter;

import java.util.stream.IntStream;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;

/**
 * A signal at a whole multiple of its rate, kept as phases: phase p holds the values p/factor of a sample after each sample. The
 * interpolator is a Kaiser-windowed sinc, flat to 0.4 of the rate, with images 60 dB down beyond 0.6.
 */
public final class Polyphase {
    /** The samples that a filter here reads on each side of a run. */
    public static final int REACH = 10;

    private static final double KAISER_BETA = 6;

    /** For each phase, the taps that advance a signal by its share of a sample, and those that delay it again. */
    private final float[][] advancing;

    private final float[][] delaying;

    public Polyphase(int factor) {
        advancing = IntStream.range(0, factor)
                .mapToObj(phase -> taps(REACH - 1 + (double) phase / factor))
                .toArray(float[][]::new);
        delaying = IntStream.range(0, factor)
                .mapToObj(phase -> taps(REACH - (double) phase / factor))
                .toArray(float[][]::new);
    }

    public int factor() {
        return advancing.length;
    }

    /** Writes one phase of the run of {@code x} that starts at {@code from} to the start of {@code out}. */
    public void advance(int phase, Samples x, int from, Samples out, int count) {
        if (phase == 0) {
            x.copyTo(from, out, 0, count);
        } else {
            Fir.filter(x, from - REACH + 1, advancing[phase], out, 0, count);
        }
    }

    /** Undoes {@link #advance}. The mean of all phases, each so delayed, is the signal filtered to its first rate's band. */
    public void delay(int phase, Samples x, int from, Samples out, int count) {
        if (phase == 0) {
            x.copyTo(from, out, 0, count);
        } else {
            Fir.filter(x, from - REACH, delaying[phase], out, 0, count);
        }
    }

    /** Puts a run of each phase into one signal at the higher rate. */
    public static void interleave(Samples[] phases, int from, int count, Samples out) {
        int done = 0;
        if (phases.length == 2 && Simd.ENABLED) {
            VectorPhases.zip(phases[0].re, phases[1].re, from, count, out.re);
            done = VectorPhases.zip(phases[0].im, phases[1].im, from, count, out.im);
        }
        for (int phase = 0; phase < phases.length; phase++) {
            for (int n = done; n < count; n++) {
                out.re[n * phases.length + phase] = phases[phase].re[from + n];
                out.im[n * phases.length + phase] = phases[phase].im[from + n];
            }
        }
    }

    private static float[] taps(double centre) {
        return Windows.lowPass(2 * REACH, centre, REACH, 0.5, KAISER_BETA);
    }
}
