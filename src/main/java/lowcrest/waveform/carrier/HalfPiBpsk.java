package lowcrest.waveform.carrier;

import lowcrest.dsp.Samples;

/**
 * BPSK with a nearly constant envelope. Each symbol is turned a quarter further than the last, and a share of it goes on the chips
 * on either side, where it lies at right angles to their own. That shapes the spectrum by 1 + 0.56·cos 2πf.
 */
final class HalfPiBpsk {
    private static final double SIDE_SHARE = 0.28;
    private static final float MIDDLE = (float) (1 / Math.sqrt(1 + 2 * SIDE_SHARE * SIDE_SHARE));
    private static final float SIDE = (float) (SIDE_SHARE * MIDDLE);
    private static final float[] COS = {1, 0, -1, 0};
    private static final float[] SIN = {0, 1, 0, -1};

    private HalfPiBpsk() {}

    /** The amplitude of its spectrum, so many bandwidths from the centre. */
    static float amplitude(double frequency) {
        return (float) (MIDDLE + 2 * SIDE * Math.cos(2 * Math.PI * frequency));
    }

    /** Writes {@code count + 2} chips, with symbol n on chip n + 1. */
    static void spread(float[] symbols, int count, Samples chips) {
        for (int n = -1; n <= count; n++) {
            float along = n >= 0 && n < count ? MIDDLE * symbols[n] : 0;
            float across = SIDE * ((n + 1 < count ? symbols[n + 1] : 0) - (n > 0 ? symbols[n - 1] : 0));
            chips.re[n + 1] = along * COS[n & 3] - across * SIN[n & 3];
            chips.im[n + 1] = along * SIN[n & 3] + across * COS[n & 3];
        }
    }

    /** Turns equalised chips back, to the symbols from {@code first} on. What lies across them is no symbol's, and is dropped. */
    static void gather(Samples chips, int from, float gain, Samples symbols, int first, int count) {
        for (int n = first; n < first + count; n++, from++) {
            symbols.re[n] = gain * (chips.re[from] * COS[n & 3] + chips.im[from] * SIN[n & 3]);
            symbols.im[n] = 0;
        }
    }
}
