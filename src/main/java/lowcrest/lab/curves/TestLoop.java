package lowcrest.lab.curves;

import java.util.OptionalDouble;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.modem.Scheme;
import lowcrest.waveform.Profile;

/**
 * A test signal of any length and width that loops without a seam, at unit mean power.
 *
 * @param widthHz its bandwidth, or the spacing of two tones, as near to the one asked for as the length allows
 */
public record TestLoop(Samples unit, double widthHz) {
    public static final int MAX_SAMPLES = 1 << 22;
    private static final int MAX_OWN_SAMPLES = 2 * MAX_SAMPLES;
    private static final int LEAST_BLOCKS = 2;

    public static TestLoop twoTones(int samples, double spacingHz, double rateHz) {
        long cycles = Math.round(spacingHz / 2 / rateHz * samples);
        if (cycles < 1 || 2 * cycles >= samples) {
            throw new BadInput("in this loop the tones' spacing must be from " + Units.si(2 * rateHz / samples, "Hz")
                    + " to under the rate; change it, or raise `samples`");
        }
        return new TestLoop(Stimulus.twoTones(samples, (int) cycles), 2 * cycles * rateHz / samples);
    }

    /** Makes random symbols on a waveform at its own oversampling, and resamples them to give this width. */
    public static TestLoop of(IdealSetup setup, Scheme scheme, int samples, double widthHz, OptionalDouble clipDb) {
        Profile profile = setup.profile();
        int own = (int) Math.round(samples * widthHz / profile.bandwidthHz());
        if (own < LEAST_BLOCKS * profile.blockSamples()) {
            throw new BadInput("`samples` must be at least "
                    + (long) Math.ceil(LEAST_BLOCKS * profile.blockSamples() * profile.bandwidthHz() / widthHz)
                    + " to hold two blocks; or lower `subcarriers`");
        }
        // A long loop is made with less oversampling, though with no less than it ends up with.
        int spare = Integer.highestOneBit(Math.max(1, 2 * ((own - 1) / MAX_OWN_SAMPLES)));
        Profile made = new Profile(
                profile.subcarriers(),
                profile.prefixChips(),
                profile.crossfadeChips(),
                profile.oversample() / spare,
                profile.sampleRateHz() / spare);
        Samples loop = Stimulus.ofLength(IdealSetup.linear(made, setup.channel(), setup.seed()), scheme, own / spare);
        return new TestLoop(
                Signals.resampled(crestReduced(loop, made, clipDb), samples),
                profile.bandwidthHz() * (own - own % spare) / samples);
    }

    /** Holds a loop's peaks to a level over its mean, if one is given. */
    public static Samples crestReduced(Samples loop, Profile profile, OptionalDouble clipDb) {
        return clipDb.isPresent() ? Stimulus.crestReduced(loop, profile.oversample(), clipDb.getAsDouble()) : loop;
    }
}
