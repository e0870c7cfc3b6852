package lowcrest.waveform.awpm;

import java.util.Arrays;
import lowcrest.coding.bits.BigEndian;
import lowcrest.dsp.Decibels;
import lowcrest.fault.BadInput;
import lowcrest.waveform.PacketTree;

/**
 * Chooses the tree (Chafii et al., 2018, section IV-D). A subcarrier is attenuated when it lies below α against the best
 * one. A band is split when it mixes both kinds, or when its spread exceeds β₁ (none attenuated) or β₀ (all). The paper
 * prunes on gain; SNR is the same thing in white noise, and also isolates an interferer.
 */
public record TreePruner(double alphaDb, double beta0Db, double beta1Db) {
    public TreePruner {
        if (!(alphaDb <= 0 && beta0Db >= 0 && beta1Db >= 0)) {
            throw new BadInput("awpm needs alpha of 0 dB or less, and beta0 and beta1 of 0 dB or more; got " + alphaDb
                    + ", " + beta0Db + " and " + beta1Db);
        }
    }

    /** Writes the {@link PacketTree} for these SNRs, lowest frequency first, and returns its length in bytes. */
    public int prune(float[] subcarrierSnr, byte[] parameters) {
        int subcarriers = subcarrierSnr.length;
        float best = 0;
        for (float snr : subcarrierSnr) {
            best = Math.max(best, snr);
        }
        double threshold = best * Decibels.toPower(alphaDb);
        Arrays.fill(parameters, 0, subcarriers / 8, (byte) 0);
        int bits = 0;
        for (int at = 0; at < subcarriers; ) {
            int width = PacketTree.widestAt(at, subcarriers);
            while (width > 1 && splits(subcarrierSnr, at, width, threshold)) {
                BigEndian.setBit(parameters, bits++, 1);
                width /= 2;
            }
            bits += width > 1 ? 1 : 0;
            at += width;
        }
        return (bits + 7) / 8;
    }

    private boolean splits(float[] snr, int from, int width, double threshold) {
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        for (int k = from; k < from + width; k++) {
            least = Math.min(least, snr[k]);
            most = Math.max(most, snr[k]);
        }
        if (least < threshold && most >= threshold) {
            return true;
        }
        return Decibels.ofPower(most / least) > (most < threshold ? beta0Db : beta1Db);
    }
}
