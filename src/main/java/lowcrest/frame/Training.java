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
    private final float[][] mirrorSigns;

    public Training(int subcarriers) {
        for (int n = 0; n < PERIOD; n++) {
            signs[n] = n % 2 == 0 ? Golay.straight(subcarriers) : Golay.skipping(subcarriers);
            Arithmetic.scale(signs[n], 0, n < 2 ? 1 : -1, signs[n], 0, subcarriers);
        }
        mirrorSigns = new float[2][subcarriers];
        for (int n = 0; n < mirrorSigns.length; n++) {
            for (int k = 1; k < subcarriers; k++) {
                mirrorSigns[n][k] = signs[n][k] * signs[n][subcarriers - k];
            }
        }
    }

    /** Writes what a transmitter's mirror image adds to the response that a training block shows: that, times each subcarrier's sign and its mirror's. */
    public void mirror(int training, Samples response, Samples out) {
        float[] block = mirrorSigns[training % 2];
        Arithmetic.weight(response, 0, block, 0, out, 0, block.length);
    }

    /** One subcarrier's sign in a training block. */
    public float sign(int training, int subcarrier) {
        return signs[training % PERIOD][subcarrier];
    }

    /** Multiplies by a training block's signs, which both applies and removes them. */
    public void multiply(int training, Samples spectrum) {
        float[] block = signs[training % PERIOD];
        Arithmetic.weight(spectrum, 0, block, 0, spectrum, 0, block.length);
    }
}
