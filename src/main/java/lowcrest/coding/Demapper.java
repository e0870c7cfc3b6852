package lowcrest.coding;

import java.util.Arrays;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;
import lowcrest.dsp.VectorLanes;

/**
 * Soft bits ln(P(0) / P(1)) from the distance to each bit's nearest boundary: with u the constellation's unit, d₀ = y and
 * d(r) = 2^(m−r)·u − |d(r−1)| on a rail of m bits, and the soft bit is 4u·snr·d. This is the max-log rule without its
 * outer slopes (Tosato and Bisaglia, 2002), and is exact for BPSK and QPSK.
 */
public final class Demapper {
    private Demapper() {}

    /** Demaps the first {@code count} symbols to [first, first + count) of each plane. */
    static void demap(Modulation modulation, SoftSymbols symbols, int count, float[] soft, int planeSize, int first) {
        if (!modulation.isSquare()) {
            Psk8.demap(symbols, count, soft, planeSize, first);
            return;
        }
        int stride = modulation.rails() * planeSize;
        for (int rail = 0; rail < modulation.rails(); rail++) {
            float[] y = rail == 0 ? symbols.values.re : symbols.values.im;
            int at = rail * planeSize + first;
            int done = Simd.ENABLED
                    ? VectorDemapper.demapRail(
                            y, symbols.snr, count, modulation.bitsPerRail(), modulation.unit(), soft, at, stride)
                    : 0;
            for (int n = done; n < count; n++) {
                float weight = symbols.snr[n] * (4 * modulation.unit());
                float distance = y[n];
                for (int rank = 0; rank < modulation.bitsPerRail(); rank++) {
                    soft[at + rank * stride + n] = distance * weight;
                    distance = (1 << (modulation.bitsPerRail() - 1 - rank)) * modulation.unit() - Math.abs(distance);
                }
            }
        }
    }

    /** The nearest constellation point to each of {@code count} symbols, at the start of {@code points}. */
    public static void decide(Modulation modulation, Samples symbols, int from, int count, Samples points) {
        if (!modulation.isSquare()) {
            Psk8.decide(symbols, from, count, points);
            return;
        }
        decideRail(modulation, symbols.re, from, count, points.re);
        if (modulation.rails() == 2) {
            decideRail(modulation, symbols.im, from, count, points.im);
        } else {
            Arrays.fill(points.im, 0, count, 0);
        }
    }

    private static void decideRail(Modulation modulation, float[] y, int from, int count, float[] points) {
        float spacing = 2 * modulation.unit();
        float outermost = (1 << (modulation.bitsPerRail() - 1)) - 0.5f;
        int done = Simd.ENABLED ? VectorDemapper.decideRail(y, from, count, spacing, outermost, points) : 0;
        for (int n = done; n < count; n++) {
            points[n] = nearest(y[from + n], spacing, outermost);
        }
    }

    /** The nearest of the points at ±½, ±1½, ... ±{@code outermost} spacings. */
    static float nearest(float y, float spacing, float outermost) {
        float spacings = y * (1 / spacing);
        float clamped = spacings > outermost ? outermost : spacings < -outermost ? -outermost : spacings;
        return (clamped - 0.5f + VectorLanes.ROUNDER - VectorLanes.ROUNDER + 0.5f) * spacing;
    }
}
