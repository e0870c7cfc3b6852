package lowcrest.dsp.meter;

import java.util.Optional;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;

/** Spectral figures of a whole buffer, with widths and centres as shares of the sample rate. */
public final class Bands {
    /** The widest channel whose neighbours, 1.1 widths away, fit in the sampled band. */
    public static final double WIDEST_CHANNEL = 1 / 3.2;

    private static final int BINS = 1024;

    /** With fewer, the window's own leakage would pass for the signal's. */
    private static final int LEAST_BINS_IN_CHANNEL = 128;

    /** The middle of an occupied band is known to about this share of its width. */
    public static final double CENTRE_TOLERANCE = 0.02;

    private Bands() {}

    /** How many bins resolve a channel of this share of the rate, in so many samples. */
    public static int bins(double share, long samples) {
        long wanted = Math.max(BINS, Long.highestOneBit((long) (LEAST_BINS_IN_CHANNEL / share)));
        return (int) Math.min(wanted, Long.highestOneBit(samples / 2));
    }

    private static Spectrum spectrum(Samples x, double share) {
        return Welch.spectrum(x, 0, x.capacity(), bins(share, x.capacity()), 1);
    }

    /** The band that holds 99% of the power. */
    public static Spectrum.Band occupied(Samples x) {
        return spectrum(x, 1).occupied(0.99).orElse(new Spectrum.Band(0, 0));
    }

    /** Its width. */
    public static double occupiedShare(Samples x) {
        return occupied(x).widthHz();
    }

    /** The channel of this width that holds an occupied band: the one at the centre if that does, or else the one about its middle. */
    public static Spectrum.Band channelAbout(Spectrum.Band occupied, double share) {
        double room = Math.max(CENTRE_TOLERANCE * share, (share - occupied.widthHz()) / 2);
        return new Spectrum.Band(Math.abs(occupied.centreHz()) <= room ? 0 : occupied.centreHz(), share);
    }

    /** Whether the sampled band holds both adjacent channels too. */
    public static boolean holdsNeighbours(Spectrum.Band channel) {
        return channel.widthHz() <= WIDEST_CHANNEL * (1 - 2 * Math.abs(channel.centreHz()));
    }

    /** A channel at the centre over the worse of the two adjacent ones; NaN if they do not fit. */
    public static double aclrDb(Samples x, double share) {
        return leakage(x, share).map(Leakage::firstDb).orElse(Double.NaN);
    }

    /** The same for a channel anywhere. A neighbour that passes one edge of the band goes on at the other, as sampling folds it. */
    public static double aclrDb(Samples x, Spectrum.Band channel) {
        Samples centred = Signals.scaled(x, 1);
        new Mixer().mix(centred, 0, x.capacity(), 0, -2 * Math.PI * channel.centreHz());
        return aclrDb(centred, channel.widthHz());
    }

    /** The leakage of a channel at the centre; empty if the adjacent ones do not fit. */
    public static Optional<Leakage> leakage(Samples x, double share) {
        return spectrum(x, share).leakage(new Spectrum.Band(0, share), LeakageMeter.SPACING * share);
    }

    /** The ACLR that a signal with no leakage of its own would show, with this noise added. */
    public static double aclrFloorDb(Samples signal, Samples noise, double share) {
        Spectrum floor = spectrum(noise, share);
        double beside = Math.max(
                floor.power(new Spectrum.Band(-LeakageMeter.SPACING * share, share)),
                floor.power(new Spectrum.Band(LeakageMeter.SPACING * share, share)));
        return Decibels.ofPower(spectrum(signal, share).power(new Spectrum.Band(0, share)) / beside);
    }
}
