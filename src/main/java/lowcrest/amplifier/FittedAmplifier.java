package lowcrest.amplifier;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import lowcrest.amplifier.polynomial.MemoryPolynomial;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bands;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.meter.Spectrum;
import org.jspecify.annotations.Nullable;

/** A model of a measured amplifier, which is only ever driven within the range that was measured. */
public final class FittedAmplifier implements Amplifier {
    /**
     * The drive that a model was fitted on.
     *
     * @param peak its largest amplitude, at most full scale
     * @param bandShare the width that holds 99% of its power, over the sample rate
     * @param bandCentre the middle of that band, over the sample rate
     */
    public record Stimulus(double peak, double powerDbfs, double bandShare, double bandCentre) {
        /** Whether the recording had room for the adjacent channels. */
        boolean showsNeighbours() {
            return Bands.holdsNeighbours(new Spectrum.Band(bandCentre, bandShare));
        }
    }

    private record Streamlining(double aclrDb, boolean predistorted) {}

    /** The model's sketch is audited, so it may be coarser than the predistorter's. This costs under 0.1 dB of back-off. */
    private static final double MODEL_SLACK_DB = 3;

    /** A looser limit gets no coarser a model than this one does: its hard drive would leave a coarser one far off. */
    private static final double LEAST_SKETCHED_ACLR_DB = 40;

    private final Response response;
    private final Stimulus stimulus;
    private final double saturationAmplitude;
    private final double gainDb;
    private final Conditions conditions;
    private @Nullable Predistorter predistorter;
    private @Nullable Amplifier sketch;

    /** The streamlined forms made so far; each takes a moment to fit. */
    private final Map<Streamlining, Amplifier> streamlined = new ConcurrentHashMap<>();

    /**
     * A model from its parts.
     *
     * @param response of unit small-signal gain
     * @param saturationAmplitude its largest output on the stimulus
     * @param gainDb the small-signal gain from the drive to the recorded output
     */
    public FittedAmplifier(
            Response response, Stimulus stimulus, double saturationAmplitude, double gainDb, Conditions conditions) {
        this.response = response;
        this.stimulus = stimulus;
        this.saturationAmplitude = saturationAmplitude;
        this.gainDb = gainDb;
        this.conditions = conditions;
    }

    /** An amplifier that is known by its formula, and so for any drive. */
    public static FittedAmplifier exactly(RappAmplifier rapp) {
        return new FittedAmplifier(rapp, new Stimulus(1, 0, 1, 0), rapp.saturationAmplitude(), 0, Conditions.UNKNOWN);
    }

    public Response response() {
        return response;
    }

    public Stimulus stimulus() {
        return stimulus;
    }

    public double gainDb() {
        return gainDb;
    }

    /** The largest output, on the scale of the recording that it was fitted on. */
    public double saturationDbfs() {
        return 2 * Decibels.ofPower(saturationAmplitude) + gainDb;
    }

    public Conditions conditions() {
        return conditions;
    }

    /** Whether the output depends on other samples, so that the model holds at one sample rate only. */
    public boolean hasMemory() {
        return response instanceof MemoryPolynomial polynomial
                && polynomial.weights().stream()
                        .anyMatch(w -> w.term().delay() != 0 || w.term().lag() != 0);
    }

    /** Whether it is known to have been fitted at another rate than this, and that matters. */
    public boolean needsOtherRate(double sampleRateHz) {
        return hasMemory() && conditions.rateDiffers(sampleRateHz);
    }

    /** The same amplifier, with a predistorter of the user's. */
    public FittedAmplifier with(Predistorter own) {
        FittedAmplifier copy = new FittedAmplifier(response, stimulus, saturationAmplitude, gainDb, conditions);
        copy.predistorter = own;
        return copy;
    }

    /** Whether a drive is no stronger on average than the stimulus and, if that matters, within its band. */
    public boolean covers(double driveDbfs, Spectrum.Band band) {
        return coversDrive(driveDbfs) && coversBand(band);
    }

    @Override
    public boolean coversDrive(double driveDbfs) {
        return driveDbfs <= stimulus.powerDbfs + 1;
    }

    /** Whether the model holds over a band, given in shares of the sample rate. A stimulus whose neighbours were not recorded covers none. */
    public boolean coversBand(Spectrum.Band band) {
        double apart = Math.abs(band.centreHz() - stimulus.bandCentre) - Bands.CENTRE_TOLERANCE * stimulus.bandShare;
        return !hasMemory()
                || (band.widthHz() + 2 * Math.max(0, apart) <= 1.05 * stimulus.bandShare && stimulus.showsNeighbours());
    }

    @Override
    public double saturationAmplitude() {
        return saturationAmplitude;
    }

    @Override
    public double maxDrive() {
        return stimulus.peak;
    }

    @Override
    public void amplify(Samples x, int count) {
        if (!(response instanceof MemoryPolynomial polynomial && polynomial.range() <= stimulus.peak)) {
            Arithmetic.limit(x, count, (float) stimulus.peak);
        }
        response.amplify(x, count);
    }

    /** Learnt from the model when it is first asked for, unless the model has an exact inverse. */
    @Override
    public Predistorter predistorter() {
        Predistorter own = unlimitedPredistorter();
        return own instanceof LearnedPredistorter learned && learned.amplifier().maxDrive() <= stimulus.peak
                ? own
                : own.within(stimulus.peak);
    }

    @Override
    public Amplifier streamlined(double aclrDb, boolean predistorted) {
        return hasMemory() && response instanceof MemoryPolynomial model
                ? streamlined.computeIfAbsent(
                        new Streamlining(aclrDb, predistorted), key -> prune(model, aclrDb, predistorted))
                : this;
    }

    /** Prunes terms until each sketch's whole error outside the channel is about −aclrDb. Only part of that falls in one neighbour. */
    private Amplifier prune(MemoryPolynomial model, double aclrDb, boolean predistorted) {
        Samples wanted = PredistorterLearner.anySignal(this);
        Predistorter chosen = predistorted ? unlimitedPredistorter() : Predistorter.NONE;
        if (chosen instanceof LearnedPredistorter learned) {
            chosen = new LearnedPredistorter(
                    ReducedModels.of(learned.inverse(), wanted, -aclrDb), learned.amplifier(), learned.conditions());
        }
        FittedAmplifier copy = with(chosen);
        Spectrum.Band channel = new Spectrum.Band(0, PredistorterLearner.USUAL_BAND_SHARE);
        Samples drive =
                Signals.through(wanted, BandLimitedPredistorter.usual(copy.predistorter(), this, channel)::predistort);
        MemoryPolynomial small =
                ReducedModels.of(model, drive, MODEL_SLACK_DB - Math.max(aclrDb, LEAST_SKETCHED_ACLR_DB));

        copy.sketch = small.equals(model)
                ? null
                : new FittedAmplifier(small, stimulus, saturationAmplitude, gainDb, conditions);
        return copy;
    }

    @Override
    public Optional<Amplifier> sketch() {
        return Optional.ofNullable(sketch);
    }

    private synchronized Predistorter unlimitedPredistorter() {
        if (predistorter == null) {
            predistorter = response instanceof RappAmplifier rapp
                    ? rapp.predistorter()
                    : PredistorterLearner.forAnySignal(this);
        }
        return predistorter;
    }
}
