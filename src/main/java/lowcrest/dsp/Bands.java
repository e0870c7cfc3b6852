package lowcrest.dsp;

/** Spectral figures of a whole buffer, with widths as shares of the sample rate. */
public final class Bands {
    /** The widest channel whose neighbours, 1.1 widths away, fit in the sampled band. */
    public static final double WIDEST_CHANNEL = 1 / 3.2;

    private static final int BINS = 1024;

    private Bands() {}

    static Spectrum spectrum(Samples x) {
        return Welch.spectrum(x, 0, x.capacity(), Math.min(BINS, Integer.highestOneBit(x.capacity() / 2)), 1);
    }

    /** The width that holds 99% of the power. */
    public static double occupiedShare(Samples x) {
        return spectrum(x).occupied(0.99).map(Spectrum.Band::widthHz).orElse(0.0);
    }

    /** Of a channel at the centre; NaN if its neighbours do not fit. */
    public static double aclrDb(Samples x, double share) {
        return spectrum(x)
                .leakage(new Spectrum.Band(0, share), LeakageMeter.SPACING * share)
                .map(Leakage::aclrDb)
                .orElse(Double.NaN);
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
