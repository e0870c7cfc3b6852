package lowcrest.dsp.meter;

import java.util.Optional;

/** Power against frequency, from {@link Welch}. Frequencies count from the centre, and bins from the lowest. */
public final class Spectrum {
    /** A range of frequencies. */
    public record Band(double centreHz, double widthHz) {
        public double lowerHz() {
            return centreHz - widthHz / 2;
        }

        public double upperHz() {
            return centreHz + widthHz / 2;
        }

        Band shifted(double hz) {
            return new Band(centreHz + hz, widthHz);
        }
    }

    /** In the DFT's order. */
    private final float[] bins;

    private final double sampleRateHz;

    Spectrum(float[] bins, double sampleRateHz) {
        this.bins = bins;
        this.sampleRateHz = sampleRateHz;
    }

    public int size() {
        return bins.length;
    }

    public double binHz() {
        return sampleRateHz / bins.length;
    }

    public double frequencyHz(int bin) {
        return (bin - 0.5 * bins.length) * binHz();
    }

    /** The bins add up to the mean power. */
    public double power(int bin) {
        return bins[(bin + bins.length / 2) & (bins.length - 1)];
    }

    public double power(Band band) {
        return between(bins, band.lowerHz() / binHz(), band.upperHz() / binHz());
    }

    /** The band with (1 − share)/2 of the power on each side of it; empty if there is no power. */
    public Optional<Band> occupied(double share) {
        double total = power(new Band(0, sampleRateHz));
        if (!(total > 0)) {
            return Optional.empty();
        }
        double lowerHz = frequencyAboveHz(total * (1 - share) / 2);
        double upperHz = frequencyAboveHz(total * (1 + share) / 2);
        return Optional.of(new Band((lowerHz + upperHz) / 2, upperHz - lowerHz));
    }

    /** The least sample rate that holds a channel and both its neighbours. */
    public static double rateForLeakageHz(Band channel, double spacingHz) {
        return 2 * (Math.abs(channel.centreHz()) + spacingHz) + channel.widthHz();
    }

    /** The power in a channel and in its neighbours of equal width. It is empty if the first two do not fit in the sampled band, and lacks the second two if they do not. */
    public Optional<Leakage> leakage(Band channel, double spacingHz) {
        if (!fits(channel, spacingHz)) {
            return Optional.empty();
        }
        Leakage leakage = new Leakage();
        boolean second = fits(channel, 2 * spacingHz);
        leakage.set(
                power(channel),
                power(channel.shifted(-spacingHz)),
                power(channel.shifted(spacingHz)),
                second ? power(channel.shifted(-2 * spacingHz)) : Double.NaN,
                second ? power(channel.shifted(2 * spacingHz)) : Double.NaN);
        return Optional.of(leakage);
    }

    private boolean fits(Band channel, double spacingHz) {
        return rateForLeakageHz(channel, spacingHz) <= sampleRateHz * (1 + 1e-9);
    }

    /** Σ over a range of bins about the centre. Bins that straddle an edge count in proportion. */
    static double between(float[] bins, double low, double high) {
        double power = 0;
        for (int bin = (int) Math.round(low); bin <= (int) Math.round(high); bin++) {
            double share = Math.min(high, bin + 0.5) - Math.max(low, bin - 0.5);
            power += share * bins[bin & (bins.length - 1)];
        }
        return power;
    }

    /** Where the power from the band's lower end reaches so much. The bin at ± half the rate has a half at each end. */
    private double frequencyAboveHz(double power) {
        double left = power;
        for (int bin = 0; bin <= bins.length; bin++) {
            double width = bin == 0 || bin == bins.length ? 0.5 : 1;
            if (left <= width * power(bin)) {
                return frequencyHz(bin) + ((bin == 0 ? 0 : -0.5) + left / power(bin)) * binHz();
            }
            left -= width * power(bin);
        }
        return sampleRateHz / 2;
    }
}
