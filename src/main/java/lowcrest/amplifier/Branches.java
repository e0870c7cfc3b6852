package lowcrest.amplifier;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;

/** A memory polynomial's terms, grouped by their two delays. Each branch is one sample times a polynomial, by Horner's rule. */
final class Branches {
    /** Lower ones are padded to this, which the vector kernel does fastest. */
    static final int USUAL_DEGREE = 4;

    final int[] delays;
    final int[] amplitudeDelays;
    /** For each branch its weights as I and Q in turn, from the highest power down. */
    final float[][] coefficients;

    Branches(List<MemoryPolynomial.Weight> weights) {
        Map<Term, List<MemoryPolynomial.Weight>> groups = weights.stream()
                .collect(Collectors.groupingBy(
                        weight -> new Term(weight.term().delay(), weight.term().lag(), 0),
                        LinkedHashMap::new,
                        Collectors.toList()));
        delays = groups.keySet().stream().mapToInt(Term::delay).toArray();
        amplitudeDelays = groups.keySet().stream()
                .mapToInt(key -> key.delay() + key.lag())
                .toArray();
        coefficients = groups.values().stream().map(Branches::highestFirst).toArray(float[][]::new);
    }

    static void amplitudes(Samples x, float scale, float[] amplitudes) {
        float[] re = x.re;
        float[] im = x.im;
        for (int n = 0; n < amplitudes.length; n++) {
            amplitudes[n] = scale * (float) Math.sqrt(re[n] * re[n] + im[n] * im[n]);
        }
    }

    /** Writes the output for {@code count} samples from {@code from}, which must have room for the delays on both sides. */
    void sum(Samples x, float[] amplitudes, int from, Samples y, int at, int count) {
        y.clear(at, count);
        for (int b = 0; b < delays.length; b++) {
            int xFrom = from - delays[b];
            int rFrom = from - amplitudeDelays[b];
            int done =
                    Simd.ENABLED ? VectorBranches.add(coefficients[b], x, xFrom, amplitudes, rFrom, y, at, count) : 0;
            addScalar(coefficients[b], x, xFrom + done, amplitudes, rFrom + done, y, at + done, count - done);
        }
    }

    static void addScalar(float[] w, Samples x, int from, float[] r, int rFrom, Samples y, int at, int count) {
        for (int n = 0; n < count; n++) {
            float c = w[0];
            float s = w[1];
            for (int k = 2; k < w.length; k += 2) {
                c = c * r[rFrom + n] + w[k];
                s = s * r[rFrom + n] + w[k + 1];
            }
            y.re[at + n] += x.re[from + n] * c - x.im[from + n] * s;
            y.im[at + n] += x.re[from + n] * s + x.im[from + n] * c;
        }
    }

    private static float[] highestFirst(List<MemoryPolynomial.Weight> branch) {
        int highest =
                branch.stream().mapToInt(weight -> weight.term().power()).max().orElseThrow();
        highest = Math.max(highest, USUAL_DEGREE);
        float[] w = new float[2 * (highest + 1)];
        for (MemoryPolynomial.Weight weight : branch) {
            w[2 * (highest - weight.term().power())] += (float) weight.re();
            w[2 * (highest - weight.term().power()) + 1] += (float) weight.im();
        }
        return w;
    }
}
