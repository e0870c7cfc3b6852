package lowcrest.waveform.wht;

import java.util.stream.IntStream;
import lowcrest.dsp.transform.Hadamard;

/**
 * The permuted Hadamard matrices that both ends know, applied to one rail at a time. Permutations 0, 1, 2, ... are drawn in
 * turn from one generator, s ← 48271·s mod (2³¹ − 1) from s = 1. Each starts as the identity p, and for i from M − 1 down to 1
 * exchanges p[i] and p[s mod (i + 1)]. Shuffling x gives y[k] = x[p[k]].
 */
public final class HadamardSet {
    static final int MAX_MATRICES = 32;

    private final int size;
    private final int[][] permutations;
    private final float[] scratch;

    public HadamardSet(int size) {
        this.size = size;
        scratch = new float[size];
        permutations = new int[MAX_MATRICES][];
        long state = 1;
        for (int u = 0; u < MAX_MATRICES; u++) {
            int[] order = IntStream.range(0, size).toArray();
            for (int i = size - 1; i > 0; i--) {
                state = state * 48271 % Integer.MAX_VALUE;
                int j = (int) (state % (i + 1));
                int held = order[i];
                order[i] = order[j];
                order[j] = held;
            }
            permutations[u] = order;
        }
    }

    /** Multiplies by matrix {@code u}. The output may be the input. */
    public void spread(Permute permute, int u, float[] in, float[] out) {
        System.arraycopy(in, 0, scratch, 0, size);
        if (permute == Permute.ROWS) {
            Hadamard.transform(scratch, size);
        }
        int[] order = permutations[u];
        boolean shuffles = permute == Permute.ROWS || u > 0;
        for (int k = 0; k < size; k++) {
            out[k] = scratch[shuffles ? order[k] : k];
        }
        if (permute == Permute.COLUMNS) {
            Hadamard.transform(out, size);
        }
    }

    /** Multiplies by its inverse. The output may be the input. */
    public void despread(Permute permute, int u, float[] in, float[] out) {
        System.arraycopy(in, 0, scratch, 0, size);
        if (permute == Permute.COLUMNS) {
            Hadamard.transform(scratch, size);
        }
        int[] order = permutations[u];
        boolean shuffles = permute == Permute.ROWS || u > 0;
        for (int k = 0; k < size; k++) {
            out[shuffles ? order[k] : k] = scratch[k];
        }
        if (permute == Permute.ROWS) {
            Hadamard.transform(out, size);
        }
    }
}
