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

    /** 40 ppm, as two cheap crystals can be apart, and a quarter more. */
    private static final double CRYSTAL_ERROR = 50e-6;

    /** From this a HackRF's lowest good rate can still be reached by resampling. */
    private static final double LEAST_RATE_HZ = 125e3;

    private static final int MOST_OVERSAMPLE = 128;
    private static final int MOST_NARROW_FFT = 4096;

    /** A long prefix must keep so many chips beyond the cross-fade, for the paths' delays and the error in timing. */
    private static final int LEAST_CLEAN_CHIPS = 4;

    public Profile {
        if (Integer.bitCount(subcarriers) != 1 || subcarriers < 32 || subcarriers > 2048) {
            throw new BadInput("subcarriers must be a power of two from 32 to 2048, got " + subcarriers);
        }
        if (Integer.bitCount(oversample) != 1 || oversample < 1 || oversample > MOST_OVERSAMPLE) {
            throw new BadInput("oversample must be a power of two from 1 to 128, got " + oversample);
        }
        if (oversample > 8 && subcarriers * oversample > MOST_NARROW_FFT) {
            throw new BadInput("with an oversample over 8, subcarriers × oversample must be at most " + MOST_NARROW_FFT
                    + ", got " + subcarriers * oversample);
        }
        if (prefixChips < 4 || prefixChips > subcarriers / 2) {
            throw new BadInput(
                    "the prefix must be from 4 chips to half a block (" + subcarriers / 2 + "), got " + prefixChips);
        }
        int mostFade = Math.min(Math.max(prefixChips / 2, prefixChips - LEAST_CLEAN_CHIPS), 32);
        if (crossfadeChips < 0 || crossfadeChips > mostFade) {
            throw new BadInput(
                    "the cross-fade must be from 0 to " + mostFade + " chips with this prefix, got " + crossfadeChips);
        }
        if (!(sampleRateHz >= 1e3 && sampleRateHz <= 1e10)) {
            throw new BadInput("the sample rate must be from 1 kS/s to 10 GS/s, got " + sampleRateHz);
        }
    }

    /**
     * Returns the profile for a signal of this width. A narrower one has fewer subcarriers, so that a block stays short beside the phase
     * noise, and needs little prefix. Its rate is high enough to hold the signal wherever the crystals put it on this carrier.
     */
    public static Profile ofWidth(double widthHz, double carrierHz) {
        if (!(widthHz >= 6250 && widthHz <= 100e6)) {
            throw new BadInput("`width` must be from 6.25 kHz to 100 MHz, got " + widthHz + " Hz");
        }
        int subcarriers = widthHz < 40e3 ? 32 : widthHz < 150e3 ? 64 : widthHz < 3e6 ? 128 : 256;
        int prefixChips = widthHz < 150e3 ? 12 : widthHz < 1e6 ? 16 : 32;
        int oversample = 4;
        // A radio's filters are flat over four fifths of its rate. From 500 kHz up, the plain search reaches far
        // enough.
        double leastRateHz =
                widthHz < 500e3 ? Math.max(LEAST_RATE_HZ, 2.5 * (CRYSTAL_ERROR * carrierHz + widthHz / 2)) : 0;
        while (oversample * widthHz < leastRateHz && subcarriers * oversample < MOST_NARROW_FFT) {
            oversample *= 2;
        }
        return new Profile(subcarriers, prefixChips, DEFAULT.crossfadeChips, oversample, oversample * widthHz);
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

    public double blockS() {
        return blockSamples() / sampleRateHz;
    }

    /** How long so many samples last. */
    public long nanos(long samples) {
        return Math.round(1e9 * samples / sampleRateHz);
    }

    public long samples(double seconds) {
        return Math.round(seconds * sampleRateHz);
    }
}
