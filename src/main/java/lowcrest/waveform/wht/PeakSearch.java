package lowcrest.waveform.wht;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.Fft;

/**
 * Selective mapping: finds the candidate whose block has the lowest peak, or the first under a limit (Aquino and Mendes, 2017,
 * eq. 28 and section VI-A). The signal of a pair is the sum of its real and its imaginary part's, so U² pairs cost 2U inverse
 * FFTs, each made when it is first needed.
 */
public final class PeakSearch {
    private final int subcarriers;
    private final HadamardSet matrices;
    private final Selection selection;
    private final boolean pairs;
    private final Fft fft;
    private final Samples spectrum;
    private final Samples signal;

    /** For pairs: the real parts' signal by each matrix, then the imaginary parts'. */
    private final Samples[] parts;

    private final Correlator sums = new Correlator();
    private int tries;

    public PeakSearch(int subcarriers, Selection selection, boolean pairs) {
        this.subcarriers = subcarriers;
        this.selection = selection;
        this.pairs = pairs;
        matrices = new HadamardSet(subcarriers);
        fft = new Fft(subcarriers * selection.oversample());
        spectrum = new Samples(subcarriers);
        signal = new Samples(fft.size());
        parts = new Samples[pairs ? 2 * selection.matrices() : 0];
        Arrays.setAll(parts, n -> new Samples(fft.size()));
    }

    /** The matrix for these symbols; or the pair f·U + g, with f for the real parts and g for the imaginary ones. */
    public int choose(Samples symbols) {
        int count = selection.matrices();
        // Every candidate has the same mean power, which after an unscaled inverse FFT is the symbols' energy.
        float limit = (float) (sums.energy(symbols, 0, subcarriers) * Decibels.toPower(selection.limitDb()));
        float lowest = Float.POSITIVE_INFINITY;
        int best = 0;
        for (tries = 0;
                tries < (pairs ? count * count : count) && !(selection.limitDb() > 0 && lowest < limit);
                tries++) {
            if (pairs) {
                sumPair(symbols, tries / count, tries % count);
            } else {
                matrices.spread(selection.permute(), tries, symbols.re, spectrum.re);
                matrices.spread(selection.permute(), tries, symbols.im, spectrum.im);
                synthesise(signal);
            }
            float peak = peakUpTo(lowest);
            if (peak < lowest) {
                lowest = peak;
                best = tries;
            }
        }
        return best;
    }

    /** How many candidates the last choice looked at. */
    public int tries() {
        return tries;
    }

    private void sumPair(Samples symbols, int f, int g) {
        Samples real = parts[f];
        Samples imaginary = parts[selection.matrices() + g];
        if (g == 0) {
            spectrum.clear(0, subcarriers);
            matrices.spread(selection.permute(), f, symbols.re, spectrum.re);
            synthesise(real);
        }
        if (f == 0) {
            spectrum.clear(0, subcarriers);
            matrices.spread(selection.permute(), g, symbols.im, spectrum.im);
            synthesise(imaginary);
        }
        real.copyTo(0, signal, 0, fft.size());
        Arithmetic.addScaled(imaginary, 0, 1, signal, 0, fft.size());
    }

    /** The block moved up by half its bandwidth, which has the same envelope. */
    private void synthesise(Samples out) {
        spectrum.copyTo(0, out, 0, subcarriers);
        out.clear(subcarriers, fft.size() - subcarriers);
        fft.inverse(out);
    }

    /** The signal's peak power; infinity, which is quicker to find, if that is past {@code enough}. */
    private float peakUpTo(float enough) {
        int size = fft.size();
        return Arithmetic.firstAbove(signal, 0, size, enough) < size
                ? Float.POSITIVE_INFINITY
                : Arithmetic.peakPower(signal, 0, size);
    }
}
