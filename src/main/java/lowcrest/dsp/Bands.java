package lowcrest.dsp;

import java.util.Optional;

/** Spectral figures of a whole buffer, with widths as shares of the sample rate. */
public final class Bands {
    /** The widest channel whose neighbours, 1.1 widths away, fit in the sampled band. */
    public static final double WIDEST_CHANNEL = 1 / 3.2;

    private static final int BINS = 1024;

    private Bands() {}

    static Spectrum spectrum(Samples x) {
        return spectrum(x, BINS);
    }

    private static Spectrum spectrum(Samples x, int bins) {
        return Welch.spectrum(x, 0, x.capacity(), Math.min(bins, Integer.highestOneBit(x.capacity() / 2)), 1);
    }

    /** The width that holds 99% of the power. */
    public static double occupiedShare(Samples x) {
        return spectrum(x).occupied(0.99).map(Spectrum.Band::widthHz).orElse(0.0);
    }

    /** A channel at the centre over the worse of the two adjacent ones; NaN if they do not fit. */
    public static double aclrDb(Samples x, double share) {
        return leakage(x, share, 1).map(Leakage::firstDb).orElse(Double.NaN);
    }

    /**
     * The leakage of a channel at the centre; empty if the adjacent ones do not fit.
     *
     * @param finer a power of two: how many times the usual number of bins to use, for a signal that was interpolated
     */
    public static Optional<Leakage> leakage(Samples x, double share, int finer) {
        return spectrum(x, finer * BINS).leakage(new Spectrum.Band(0, share), LeakageMeter.SPACING * share);
    }

    /** The ACLR that a signal with no leakage of its own would show, with this noise added. */
    public static double aclrFloorDb(Samples signal, Samples noise, double share) {
        Spectrum floor = spectrum(noise);
        double beside = Math.max(
                floor.power(new Spectrum.Band(-LeakageMeter.SPACING * share, share)),
                floor.power(new Spectrum.Band(LeakageMeter.SPACING * share, share)));
        return Decibels.ofPower(spectrum(signal).power(new Spectrum.Band(0, share)) / beside);
    }
}
