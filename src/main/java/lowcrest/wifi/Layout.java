package lowcrest.wifi;

import java.util.stream.IntStream;
import lowcrest.dsp.Samples;
import lowcrest.waveform.Profile;

/**
 * Where things lie in a frame at 20 MS/s. Spectra have 64 bins, lowest frequency first, so subcarrier k is bin k + 32.
 *
 * <pre>
 * 0           160    192      256      320      400
 * | 10 × short | guard | long 1 | long 2 | SIGNAL | symbol 1 | symbol 2 ...
 * </pre>
 */
final class Layout {
    static final Profile PROFILE = new Profile(64, 16, 0, 1, 20e6);
    static final int BINS = 64;
    static final int PREFIX = 16;
    static final int SYMBOL = PREFIX + BINS;
    static final int SHORT_PERIOD = 16;
    static final int LONG_FIELD = 160;
    static final int FIRST_LONG = 192;
    static final int SIGNAL = 320;
    static final int MAX_LENGTH = 4095;
    /** SIGNAL, which is symbol 0, and the longest payload. */
    static final int MAX_SYMBOLS = 1 + Rate.MBPS_6.symbols(MAX_LENGTH);

    static final int CENTRE = BINS / 2;
    /** The band is subcarriers −26 to 26, of which the centre is empty. */
    static final int LOWEST = CENTRE - 26;

    static final int BAND = 53;
    static final int TONES = BAND - 1;
    static final int DATA_TONES = 48;

    private static final int[] PILOT_BINS = {CENTRE - 21, CENTRE - 7, CENTRE + 7, CENTRE + 21};
    private static final int[] PILOT_SIGNS = {1, 1, 1, -1};
    private static final String LONG_SIGNS = "++--++-+-++++++--++-+-++++0+--++-+-+-----++--+-+-++++";

    /** The long training symbol: ±1, and 0 in the empty bins. */
    static final float[] LONG = new float[BINS];
    /** 1 in the bins that are used, and 0 in the others. */
    static final float[] USED = new float[BINS];

    static final int[] DATA_BINS = IntStream.range(LOWEST, LOWEST + BAND)
            .filter(bin -> bin != CENTRE && IntStream.of(PILOT_BINS).noneMatch(pilot -> pilot == bin))
            .toArray();

    static {
        for (int k = 0; k < BAND; k++) {
            LONG[LOWEST + k] = "-0+".indexOf(LONG_SIGNS.charAt(k)) - 1f;
            USED[LOWEST + k] = Math.abs(LONG[LOWEST + k]);
        }
    }

    private Layout() {}

    /** Where a symbol's prefix starts. */
    static int start(int symbol) {
        return SIGNAL + symbol * SYMBOL;
    }

    /** Where a prefix of the usual length would start before long training symbol 0 or 1. */
    static int longStart(int index) {
        return FIRST_LONG - PREFIX + index * BINS;
    }

    static void setPilots(int symbol, Samples points) {
        int polarity = 1 - 2 * Whitener.bit(symbol);
        for (int n = 0; n < PILOT_BINS.length; n++) {
            points.re[PILOT_BINS[n]] = (float) (polarity * PILOT_SIGNS[n]);
            points.im[PILOT_BINS[n]] = 0;
        }
    }
}
