package lowcrest.frame;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;

/**
 * The training blocks' subcarriers: a, b, −a, −b and so on, so that they average to no DC. The Golay sequences a and b follow
 * different paths, which makes their product unlike any shift of itself.
 */
public final class Training {
    private static final int PERIOD = 4;

    private final float[][] signs = new float[PERIOD][];

    public Training(int subcarriers) {
        for (int n = 0; n < PERIOD; n++) {
            signs[n] = n % 2 == 0 ? Golay.straight(subcarriers) : Golay.skipping(subcarriers);
            Arithmetic.scale(signs[n], 0, n < 2 ? 1 : -1, signs[n], 0, subcarriers);
        }
    }

    /** Multiplies by a training block's signs, which both applies and removes them. */
    public void multiply(int training, Samples spectrum) {
        float[] block = signs[training % PERIOD];
        Arithmetic.weight(spectrum, 0, block, 0, spectrum, 0, block.length);
    }
}
