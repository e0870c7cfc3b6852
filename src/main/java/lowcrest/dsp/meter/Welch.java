package lowcrest.dsp.meter;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Rails;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.transform.Dft;
import lowcrest.fault.BadInput;

/**
 * Cuts a stream into half-overlapping Hann segments and gives each one's periodogram, P[k] = |DFT(w·x)[k]|² / (N·Σw²), which
 * adds up to the segment's power. Welch, IEEE Trans. Audio Electroacoust. 15(2), 1967. Only whole segments are taken, so a
 * signal that runs past the ends of the stream gains no false edges.
 */
public final class Welch {
    /** A Hann bin's noise bandwidth, in bins. */
    public static final double NOISE_BINS = 1.5;

    /** Takes each segment in turn. */
    public interface Listener {
        /**
         * One segment.
         *
         * @param start its first sample's place in the stream
         * @param power in the DFT's order; borrowed
         */
        void segment(long start, float[] power);
    }

    private final Listener listener;
    private final int size;
    private final Dft fft;
    private final float[] window;
    private final Samples held;
    private final Samples segment;
    private final float[] power;
    private long start;
    private int filled;
    private long soundFrom;

    /** Of segments of this size, a power of two from 4. */
    public Welch(int size, Listener listener) {
        this(Dft.of(size), listener);
    }

    public Welch(Dft fft, Listener listener) {
        this.listener = listener;
        this.fft = fft;
        size = fft.size();
        window = Windows.hann(size);
        Arithmetic.scale(window, 0, (float) (1 / (size * Math.sqrt(3.0 / 8))), window, 0, size); // Σw² = 3N/8
        held = new Samples(size);
        segment = new Samples(size);
        power = new float[size];
    }

    /** The mean spectrum of samples [from, to), which must hold at least one segment. */
    public static Spectrum spectrum(Samples x, int from, int to, int size, double sampleRateHz) {
        if (to - from < size) {
            throw new BadInput("a spectrum of " + size + " bins needs as many samples, got " + (to - from));
        }
        SpectrumSum sum = new SpectrumSum(size);
        new Welch(size, (start, power) -> sum.add(power)).add(x, from, to - from);
        return sum.mean(sampleRateHz).orElseThrow();
    }

    public void add(Samples x, int from, int count) {
        for (int done = 0; done < count; ) {
            int length = Math.min(count - done, size - filled);
            x.copyTo(from + done, held, filled, length);
            done += length;
            filled += length;
            if (filled == size) {
                if (start >= soundFrom) {
                    Arithmetic.weight(held, 0, window, 0, segment, 0, size);
                    fft.forward(segment);
                    Rails.power(segment, 0, 0, 0, power, 0, size);
                    listener.segment(start, power);
                }
                filled = size / 2;
                held.copyTo(filled, held, 0, filled);
                start += filled;
            }
        }
    }

    /** Passes over samples: they keep their place in the stream, and no segment that touches them is given. */
    public void leaveOut(Samples x, int from, int count) {
        soundFrom = start + filled + count;
        add(x, from, count);
    }
}
