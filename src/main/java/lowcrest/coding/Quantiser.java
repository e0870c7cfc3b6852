package lowcrest.coding;

import lowcrest.dsp.Simd;

/** Soft bits to small whole numbers: scaled, limited and rounded. What is not a number becomes 0. */
final class Quantiser {
    private Quantiser() {}

    static void toBytes(float[] soft, int from, int count, float scale, float limit, byte[] out, int at) {
        int done = Simd.ENABLED ? VectorQuantiser.toBytes(soft, from, count, scale, limit, out, at) : 0;
        for (int n = done; n < count; n++) {
            out[at + n] = (byte) of(soft[from + n], scale, limit);
        }
    }

    static int of(float soft, float scale, float limit) {
        return (int) Math.rint(Math.max(-limit, Math.min(limit, soft * scale)));
    }
}
