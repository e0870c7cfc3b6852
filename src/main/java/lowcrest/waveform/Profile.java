package lowcrest.waveform;

import java.util.Arrays;
import lowcrest.fault.BadInput;

/**
 * What both ends must agree on beforehand. A chip is one sample at the signal's bandwidth.
 *
 * @param subcarriers contiguous data subcarriers, a power of two
 * @param prefixChips the cyclic prefix
 * @param crossfadeChips the part of the prefix over which a block fades in and the one before fades out
 * @param oversample samples to a chip, a power of two
 */
public record Profile(int subcarriers, int prefixChips, int crossfadeChips, int oversample, double sampleRateHz) {
    /** 128 subcarriers over 2 MHz, at 8 MS/s. */
    public static final Profile DEFAULT = new Profile(128, 32, 8, 4, 8e6);

    public Profile {
        if (Integer.bitCount(subcarriers) != 1 || subcarriers < 32 || subcarriers > 2048) {
            throw new BadInput("subcarriers must be a power of two from 32 to 2048, got " + subcarriers);
        }
        if (Integer.bitCount(oversample) != 1 || oversample < 1 || oversample > 8) {
            throw new BadInput("oversample must be 1, 2, 4 or 8, got " + oversample);
        }
        if (prefixChips < 4 || prefixChips > subcarriers / 2) {
            throw new BadInput(
                    "the prefix must be from 4 chips to half a block (" + subcarriers / 2 + "), got " + prefixChips);
        }
        if (crossfadeChips < 0 || crossfadeChips > Math.min(prefixChips / 2, 32)) {
            throw new BadInput("the cross-fade must be from 0 to " + Math.min(prefixChips / 2, 32)
                    + " chips with this prefix, got " + crossfadeChips);
        }
        if (!(sampleRateHz >= 1e3 && sampleRateHz <= 1e10)) {
            throw new BadInput("the sample rate must be from 1 kS/s to 10 GS/s, got " + sampleRateHz);
        }
    }

    public double bandwidthHz() {
        return sampleRateHz / oversample;
    }

    /** Each subcarrier's SNR on a flat channel at 0 dB, in an array that is the caller's. */
    public float[] flatSnr() {
        float[] snr = new float[subcarriers];
        Arrays.fill(snr, 1);
        return snr;
    }

    public int fftSize() {
        return subcarriers * oversample;
    }

    public int prefixSamples() {
        return prefixChips * oversample;
    }

    public int crossfadeSamples() {
        return crossfadeChips * oversample;
    }

    /** From one block's start to the next one's. */
    public int blockSamples() {
        return fftSize() + prefixSamples();
    }

    /** How long so many samples last. */
    public long nanos(long samples) {
        return Math.round(1e9 * samples / sampleRateHz);
    }

    public long samples(double seconds) {
        return Math.round(seconds * sampleRateHz);
    }
}
