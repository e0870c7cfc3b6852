package lowcrest.wifi;

import java.util.Arrays;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;

/**
 * Between a symbol's bins and its coded bits. The constellations are the link's with every bit inverted. Coded bit k of N is
 * sent as bit j = s·⌊i/s⌋ + (i + N − ⌊16i/N⌋) mod s, where i = (N/16)·(k mod 16) + ⌊k/16⌋ and a rail has s bits.
 */
final class SymbolMap {
    private final Modulation modulation;
    /** Where each coded bit lies in the modulation's planes. */
    private final int[] places;

    private final float[] softPlanes;
    private final byte[] planes;

    SymbolMap(Modulation modulation) {
        this.modulation = modulation;
        int count = Layout.DATA_TONES * modulation.bits();
        int s = modulation.bitsPerRail();
        places = new int[count];
        Arrays.setAll(places, k -> {
            int i = count / 16 * (k % 16) + k / 16;
            int j = s * (i / s) + (i + count - 16 * i / count) % s;
            int rail = j % modulation.bits() / s;
            return (j % s * modulation.rails() + rail) * Layout.BINS + Layout.DATA_BINS[j / modulation.bits()];
        });
        softPlanes = new float[modulation.bits() * Layout.BINS];
        planes = new byte[softPlanes.length];
    }

    void demap(SoftSymbols symbol, float[] soft, int at) {
        modulation.demap(symbol, Layout.BINS, softPlanes, Layout.BINS, 0);
        for (int k = 0; k < places.length; k++) {
            soft[at + k] = -softPlanes[places[k]];
        }
    }

    /** The points that carry the coded bits from {@code at}; the pilots are left for the caller. */
    void map(byte[] bits, int at, Samples points) {
        for (int k = 0; k < places.length; k++) {
            planes[places[k]] = (byte) (bits[at + k] ^ 1);
        }
        modulation.map(planes, Layout.BINS, 0, Layout.BINS, points);
        Arithmetic.weight(points, 0, Layout.USED, 0, points, 0, Layout.BINS);
    }

    /** The nearest points, likewise. */
    void decide(SoftSymbols symbol, Samples points) {
        modulation.decide(symbol.values, 0, Layout.BINS, points);
        Arithmetic.weight(points, 0, Layout.USED, 0, points, 0, Layout.BINS);
    }
}
