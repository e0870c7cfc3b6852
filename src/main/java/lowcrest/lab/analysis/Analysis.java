package lowcrest.lab.analysis;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import lowcrest.dsp.meter.Ccdf;
import lowcrest.dsp.meter.PowerTally;
import lowcrest.dsp.meter.Spectrum;

/**
 * What a recording holds. Invalid samples keep their place in time, and are in no figure.
 *
 * @param samples all that were read
 * @param spectrum empty if there is no whole segment of valid samples
 * @param spectrumSamples how many samples lie in its segments
 */
public record Analysis(
        long samples,
        Invalid invalid,
        PowerTally power,
        Dc dc,
        ClipSigns clipping,
        Bursts bursts,
        Optional<Spectrum> spectrum,
        long spectrumSamples,
        Envelope envelope,
        Spectrogram spectrogram) {
    /**
     * Samples whose I or Q cannot be measured.
     *
     * @param huge finite, but beyond {@link #LARGEST}
     * @param first the place of the first of any kind, or −1
     */
    public record Invalid(long nan, long infinite, long huge, long first) {
        /** Sums of the squares of larger values could overflow a float. */
        static final float LARGEST = 1e12f;

        public long count() {
            return nan + infinite + huge;
        }
    }

    /** The mean of the samples as they are stored. */
    public record Dc(double i, double q) {
        public double power() {
            return i * i + q * q;
        }
    }

    /**
     * Signs of clipping.
     *
     * @param samples those with I or Q at a limit of the stored format
     * @param flatValues values of I or Q that pile up at the recording's own extremes, inside those limits
     * @param flatLevel the size of those values; NaN if there are none
     * @param largest the size of the largest I or Q
     */
    public record ClipSigns(long samples, long flatValues, double flatLevel, double largest) {}

    /** One burst, from its first sample. */
    public record Burst(long start, long samples, double powerDbfs, double paprDb) {}

    /**
     * The bursts. Where no rule was found, a recording that is not silent is one burst.
     *
     * @param rule the last that was used
     * @param ruleFrom the sample at which it replaced another; 0 if it was the only one
     * @param floorRoseBy a sample by which a second floor had shown above the rule, so that bursts may have run together
     * @param listed the first few
     * @param ccdf of the samples in all of them
     * @param spectrum of the segments that touch one, so that their edges count
     */
    public record Bursts(
            Optional<BurstRule> rule,
            long ruleFrom,
            OptionalLong floorRoseBy,
            long count,
            List<Burst> listed,
            Ccdf ccdf,
            Optional<Spectrum> spectrum) {}
}
