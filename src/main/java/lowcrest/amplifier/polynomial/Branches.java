package lowcrest.amplifier.polynomial;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;
import lowcrest.dsp.filter.Fir;

/**
 * A memory polynomial's terms, grouped by their two delays. Each branch is one sample times a polynomial, by Horner's rule. The
 * linear terms of delays that have no branch make a plain filter.
 */
public final class Branches {
    /** Lower ones are padded to this, which the vector kernel does fastest. */
    public static final int USUAL_DEGREE = 4;

    private final int[] delays;
    private final int[] amplitudeDelays;

    /** For each branch its weights as I and Q in turn, from the highest power down. */
    private final float[][] coefficients;

    /** Tap t has the delay {@link Term#MAX_REACH} − t. */
    private final Samples taps = new Samples(2 * Term.MAX_REACH + 1);

    private final int[] usedTaps;

    Branches(List<MemoryPolynomial.Weight> weights) {
        Map<Term, List<MemoryPolynomial.Weight>> groups = weights.stream()
                .filter(weight -> weight.term().power() > 0)
                .collect(Collectors.groupingBy(
                        weight -> weight.term().branch(), LinkedHashMap::new, Collectors.toCollection(ArrayList::new)));
        weights.stream().filter(weight -> weight.term().power() == 0).forEach(weight -> placeLinear(weight, groups));
        delays = groups.keySet().stream().mapToInt(Term::delay).toArray();
        amplitudeDelays = groups.keySet().stream()
                .mapToInt(key -> key.delay() + key.lag())
                .toArray();
        coefficients = groups.values().stream().map(Branches::highestFirst).toArray(float[][]::new);
        usedTaps = IntStream.range(0, taps.capacity())
                .filter(t -> taps.power(t) > 0)
                .toArray();
    }

    private void placeLinear(MemoryPolynomial.Weight weight, Map<Term, List<MemoryPolynomial.Weight>> groups) {
        int delay = weight.term().delay();
        for (Map.Entry<Term, List<MemoryPolynomial.Weight>> group : groups.entrySet()) {
            if (group.getKey().delay() == delay) {
                group.getValue().add(weight);
                return;
            }
        }
        taps.re[Term.MAX_REACH - delay] += (float) weight.re();
        taps.im[Term.MAX_REACH - delay] += (float) weight.im();
    }

    static void amplitudes(Samples x, float scale, float[] amplitudes) {
        int done = Simd.ENABLED ? VectorBranches.amplitudes(x.re, x.im, scale, amplitudes) : 0;
        for (int n = done; n < amplitudes.length; n++) {
            amplitudes[n] = scale * (float) Math.sqrt(x.power(n));
        }
    }

    /** Writes the output for {@code count} samples from {@code from}, which must have room for the delays on both sides. */
    void sum(Samples x, float[] amplitudes, int from, Samples y, int at, int count) {
        Fir.filter(x, from - Term.MAX_REACH, taps, usedTaps, y, at, count);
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
                c = Simd.mulAdd(c, r[rFrom + n], w[k]);
                s = Simd.mulAdd(s, r[rFrom + n], w[k + 1]);
            }
            float i = x.re[from + n];
            float q = x.im[from + n];
            y.re[at + n] = Simd.mulAdd(i, c, y.re[at + n]) - q * s;
            y.im[at + n] = Simd.mulAdd(q, c, Simd.mulAdd(i, s, y.im[at + n]));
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
