package lowcrest.coding.bits;

import lowcrest.dsp.Simd;
import lowcrest.dsp.VectorLanes;

/**
 * Soft bits to small whole numbers: scaled, rounded and limited. Adding {@link VectorLanes#ROUNDER} leaves the whole number in a float's
 * low bits, where it is limited as an integer, since Java's least and greatest of floats are slow.
 */
public final class Quantiser {
    private Quantiser() {}

    public static void toBytes(float[] soft, int from, int count, float scale, int limit, byte[] out, int at) {
        int done = Simd.ENABLED ? VectorQuantiser.toBytes(soft, from, count, scale, limit, out, at) : 0;
        for (int n = done; n < count; n++) {
            int whole = Float.floatToRawIntBits(soft[from + n] * scale + VectorLanes.ROUNDER);
            out[at + n] = (byte)
                    Math.max(VectorLanes.ROUNDER_BITS - limit, Math.min(VectorLanes.ROUNDER_BITS + limit, whole));
        }
    }
}
