package lowcrest.dsp;

/** The Walsh-Hadamard transform in natural (Sylvester) order, scaled by 1/√N: unitary and its own inverse. */
public final class Hadamard {
    private Hadamard() {}

    /** Transforms the first {@code size} samples, a power of two, in place. */
    public static void transform(Samples x, int size) {
        transform(x.re, size);
        transform(x.im, size);
    }

    /** The same on one rail. Stages are taken two at a time, which halves the trips to memory. */
    public static void transform(float[] x, int size) {
        int span = 1;
        for (; 4 * span <= size; span *= 4) {
            for (int j = 0; j < size / 4; j++) {
                int n = j + 3 * (j & -span);
                float sum = x[n] + x[n + span];
                float difference = x[n] - x[n + span];
                float farSum = x[n + 2 * span] + x[n + 3 * span];
                float farDifference = x[n + 2 * span] - x[n + 3 * span];
                x[n] = sum + farSum;
                x[n + span] = difference + farDifference;
                x[n + 2 * span] = sum - farSum;
                x[n + 3 * span] = difference - farDifference;
            }
        }
        for (int n = 0; n < size - span; n++) {
            float first = x[n];
            x[n] = first + x[n + span];
            x[n + span] = first - x[n + span];
        }
        Arithmetic.scale(x, 0, (float) (1 / Math.sqrt(size)), x, 0, size);
    }
}
