package lowcrest.dsp;

/** The Walsh-Hadamard transform in natural (Sylvester) order, scaled by 1/√N: unitary and its own inverse. */
public final class Hadamard {
    private Hadamard() {}

    /** Transforms the first {@code size} samples, a power of two, in place. */
    public static void transform(Samples x, int size) {
        butterflies(x.re, size);
        butterflies(x.im, size);
        Arithmetic.scale(x, 0, (float) (1 / Math.sqrt(size)), x, 0, size);
    }

    private static void butterflies(float[] x, int size) {
        for (int span = 1; span < size; span *= 2) {
            for (int j = 0; j < size / 2; j++) {
                int n = j + (j & -span);
                float a = x[n];
                float b = x[n + span];
                x[n] = a + b;
                x[n + span] = a - b;
            }
        }
    }
}
