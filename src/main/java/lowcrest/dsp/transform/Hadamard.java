package lowcrest.dsp.transform;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;
import lowcrest.dsp.VectorArithmetic;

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
        if (size >= 8) {
            eights(x, size);
            span = 8;
        }
        for (; 4 * span <= size; span *= 4) {
            if (Simd.ENABLED && span >= Simd.MAX_LANES) {
                VectorArithmetic.hadamardStages(x, size, span);
                continue;
            }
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

    /** The first three stages, which lie within a vector. */
    private static void eights(float[] x, int size) {
        for (int n = 0; n < size; n += 8) {
            float a = x[n] + x[n + 1], b = x[n] - x[n + 1], c = x[n + 2] + x[n + 3], d = x[n + 2] - x[n + 3];
            float e = x[n + 4] + x[n + 5], f = x[n + 4] - x[n + 5], g = x[n + 6] + x[n + 7], h = x[n + 6] - x[n + 7];
            x[n] = (a + c) + (e + g);
            x[n + 1] = (b + d) + (f + h);
            x[n + 2] = (a - c) + (e - g);
            x[n + 3] = (b - d) + (f - h);
            x[n + 4] = (a + c) - (e + g);
            x[n + 5] = (b + d) - (f + h);
            x[n + 6] = (a - c) - (e - g);
            x[n + 7] = (b - d) - (f - h);
        }
    }
}
