package lowcrest.waveform;

import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;

/** Power ratios as feedback carries them: a byte v means v/2 − 40 dB. */
public final class CsiLevels {
    private static final double FLOOR_DB = -40;
    private static final double[] RATIOS = IntStream.range(0, 256)
            .mapToDouble(v -> Decibels.toPower(v / 2.0 + FLOOR_DB))
            .toArray();

    private CsiLevels() {}

    public static float ratio(byte quantised) {
        return (float) RATIOS[quantised & 0xFF];
    }

    public static byte quantise(double ratio) {
        return (byte) Math.max(0, Math.min(255, Math.round(2 * (Decibels.ofPower(ratio) - FLOOR_DB))));
    }
}
