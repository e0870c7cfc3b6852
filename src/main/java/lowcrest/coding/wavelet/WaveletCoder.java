package lowcrest.coding.wavelet;

import java.util.ArrayList;
import java.util.List;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.coding.bits.Interleaver;
import lowcrest.coding.bits.Scrambler;
import lowcrest.dsp.Samples;

/**
 * Wavelet channel coding of a run of symbols: spread, flip signs, interleave; and back. The interleaver gives a symbol's chips
 * different fades, and the signs keep chips that are alike from adding up to a peak. Fonseca Neto, Lima and de Assis 2020.
 */
public final class WaveletCoder {
    /** What is made of each chip before the correlation. */
    public enum Decoder {
        /** It is weighted by snr/(1 + snr), which is Wornell's equaliser (1996, equation 17). */
        MMSE,
        /** It is replaced by its most probable level, as in the paper. The SNR reported is that of {@link #MMSE}. */
        MAP,
        /** It is left as it is, which lets in all the noise of the fades. */
        ZF
    }

    /** Where the scrambler's sequence is entered; its start has long runs. */
    private static final int SIGNS_OFFSET = 4099;

    private static final float LEAST_SNR = 1e-12f;

    private final int blockSymbols;
    private final Spreader spreader = new Spreader();
    private final List<ChipPrior> priors = new ArrayList<>();
    private Interleaver interleaver;
    private SoftSymbols ordered = new SoftSymbols(0);
    private double[] errorSums = new double[1];

    /** @param blockSymbols the chips that share one time, a power of two */
    public WaveletCoder(int blockSymbols) {
        this.blockSymbols = blockSymbols;
        interleaver = new Interleaver(blockSymbols, 0);
    }

    /** Fills {@code room} chips, with zeros after the last whole group. */
    public void encode(Spreading spreading, Samples symbols, Samples chips, int room) {
        int count = prepare(spreading, room);
        chips.clear(count, room - count);
        if (count == 0) {
            return;
        }
        spreader.spread(spreading, symbols, ordered.values, count);
        flipSigns(count);
        interleaver.interleave(ordered.values.re, count, chips.re);
        interleaver.interleave(ordered.values.im, count, chips.im);
    }

    /** Undoes {@link #encode}. */
    public void decode(
            Spreading spreading,
            Decoder decoder,
            Modulation modulation,
            SoftSymbols chips,
            int room,
            SoftSymbols symbols) {
        int count = prepare(spreading, room);
        if (count == 0) {
            return;
        }
        interleaver.deinterleave(chips.values.re, count, ordered.values.re);
        interleaver.deinterleave(chips.values.im, count, ordered.values.im);
        interleaver.deinterleave(chips.snr, count, ordered.snr);
        flipSigns(count);
        if (decoder == Decoder.MAP && modulation.isSquare()) {
            decide(prior(spreading.terms(), modulation), modulation, count);
        } else if (decoder == Decoder.MMSE) {
            weigh(count);
        }
        spreader.despread(spreading, ordered.values, count, symbols.values);
        combineSnrs(spreading, decoder, count, symbols.snr);
        for (int n = 0, end = spreading.symbols(count); n < end && decoder == Decoder.MMSE; n++) {
            float inverseGain = 1 + spreading.chipsPerSymbol() / symbols.snr[n];
            symbols.values.re[n] *= inverseGain;
            symbols.values.im[n] *= inverseGain;
        }
    }

    /** Writes the SNRs that the MMSE decoder makes of these chips' SNRs, and returns their count. */
    public int predictSnr(Spreading spreading, float[] chipSnr, int room, float[] symbolSnr) {
        int count = prepare(spreading, room);
        if (count > 0) {
            interleaver.deinterleave(chipSnr, count, ordered.snr);
            combineSnrs(spreading, Decoder.MMSE, count, symbolSnr);
        }
        return spreading.symbols(count);
    }

    /** Returns the chips that are used. */
    private int prepare(Spreading spreading, int room) {
        if (ordered.snr.length < room) {
            interleaver = new Interleaver(blockSymbols, room);
            ordered = new SoftSymbols(room);
            errorSums = new double[room + 1];
        }
        return room - room % spreading.groupChips();
    }

    private void flipSigns(int count) {
        Scrambler.descramble(ordered.values.re, count, SIGNS_OFFSET);
        Scrambler.descramble(ordered.values.im, count, SIGNS_OFFSET);
    }

    private void weigh(int count) {
        for (int n = 0; n < count; n++) {
            float weight = ordered.snr[n] / (1 + ordered.snr[n]);
            ordered.values.re[n] *= weight;
            ordered.values.im[n] *= weight;
        }
    }

    private void decide(ChipPrior prior, Modulation modulation, int count) {
        for (int n = 0; n < count; n++) {
            ordered.values.re[n] = prior.likeliest(ordered.values.re[n], ordered.snr[n]);
            ordered.values.im[n] = modulation.rails() == 2 ? prior.likeliest(ordered.values.im[n], ordered.snr[n]) : 0;
        }
    }

    /**
     * With ē the mean of 1/(1 + snr) over its chips, a symbol has the gain 1 − ē and the SNR (1 − ē)/ē for each chip that it
     * has to itself. Zero forcing leaves it 1/ē, of the errors 1/snr.
     */
    private void combineSnrs(Spreading spreading, Decoder decoder, int count, float[] symbolSnr) {
        float signal = decoder == Decoder.ZF ? LEAST_SNR : 1;
        for (int n = 0; n < count; n++) {
            errorSums[n + 1] = errorSums[n] + 1 / (signal + ordered.snr[n]);
        }
        int length = spreading.matrix().length();
        int rest = length % count;
        int turns = length / count;
        for (int start = 0, n = 0; start < count; start += spreading.groupChips()) {
            int end = start + rest;
            double sum = (end > count ? errorSums[count] + errorSums[end - count] : errorSums[end]) - errorSums[start];
            double error = Math.max(LEAST_SNR, (sum + turns * errorSums[count]) / length);
            double gain = decoder == Decoder.ZF ? 1 : Math.max(LEAST_SNR, 1 - error);
            float snr = (float) (spreading.chipsPerSymbol() * gain / error);
            for (int s = spreading.groupSymbols(); s > 0; s--) {
                symbolSnr[n++] = snr;
            }
        }
    }

    private ChipPrior prior(int terms, Modulation modulation) {
        for (int n = 0; n < priors.size(); n++) {
            if (priors.get(n).isFor(terms, modulation)) {
                return priors.get(n);
            }
        }
        priors.add(new ChipPrior(terms, modulation));
        return priors.get(priors.size() - 1);
    }
}
