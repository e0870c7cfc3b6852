package lowcrest.amplifier.learn;

import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.OutputStage;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import org.ejml.data.ZMatrixRMaj;

/**
 * Learns an amplifier from excerpts, and decides how hard it may be driven. A higher cap on the drive gives more power, but the model's possible errors
 * then take more of the allowed leakage, and leave less for its own distortion. The cap is moved to where the power is highest. An instance serves one thread at a time.
 */
public final class AmplifierLearner {
    /** At a limit of 40 dB the first drive peaks here. A Rapp amplifier of p = 1 that saturates at half of full scale then keeps that limit. */
    private static final double FIRST_CAP = 0.15;

    /** Where the converter rounds, the first drive is stronger if it must be for the rounding to take only this share of the limit. */
    private static final double FIRST_ROUNDING = 0.75;

    /** A hard-clipped signal under a cap has about this share of the cap's power. */
    private static final double POWER_UNDER_CAP = 0.3;

    /** The cap is never further past the drive that has been heard. */
    private static final double MOST_STEP_DB = 1.5;

    /** The cap moves in steps of this, and then of twice as much while that pays. */
    private static final double LEAST_STEP_DB = 0.3;

    /** More drive is pointless where the output rises by less than this for each decibel. */
    private static final double LEAST_SLOPE = 0.12;

    /** It leaves room under full scale for the peaks that band-limiting lifts. */
    private static final double MOST_CAP = 0.95;

    /** The drive has settled once its power has changed by less than this in so many steps. */
    private static final double NOTABLE_DB = 0.15;

    private static final int SETTLED_STEPS = 12;

    /** A plan must hold until the next is in force. */
    private static final double HORIZON_S = 0.15;

    /** A saved model counts for so many clean excerpts, and its saturation is doubted by this much. */
    private static final int SAVED_EXCERPTS = 12;

    private static final double SAVED_DOUBT_DB = 0.7;

    private record Trial(LearntAmplifier model, LeakageForecast.Shares shares) {
        double cap() {
            return model.cap();
        }

        /** The output's power, up to a constant. Any trial that keeps the limit is better than one that may not. */
        double worthDb() {
            return shares.distortion() < LeakageForecast.LEAST_DISTORTION
                    ? shares.distortion() - 1000
                    : 2 * Decibels.ofPower(model.saturationAmplitude())
                            - shares.backoffDb()
                            + LeakageForecast.LEVEL_SLOPE * Decibels.ofPower(shares.distortion());
        }
    }

    private final LearningGoal goal;
    private final ModelTerms terms;
    private final Belief belief;
    private final Evidence evidence;
    private final LeakageForecast forecast;
    private final double leastCap;
    private ZMatrixRMaj covariance;
    private double heardPeak;
    private double measuredDoubt = Double.NaN;
    private double cap;

    /** The power when it last changed notably, and the steps with evidence since. */
    private double markDb;

    private int steadySteps;
    private long excerpts;

    public AmplifierLearner(LearningGoal goal) {
        this.goal = goal;
        terms = new ModelTerms(goal.oversample());
        belief = new Belief(terms);
        evidence = new Evidence(terms, goal.oversample());
        forecast = new LeakageForecast(terms, belief.prior, goal);
        covariance = belief.covarianceAfter(0);
        // Third-order distortion falls by 2 dB for each of drive.
        double quiet = FIRST_CAP * Decibels.toAmplitude(Math.min(0, 40 - goal.aclrDb()) / 2);
        leastCap = Math.min(MOST_CAP, Math.max(quiet, Math.sqrt(goal.roundingShare(POWER_UNDER_CAP) / FIRST_ROUNDING)));
        cap = leastCap;
    }

    /** The samples that a run of drive must have on both sides. */
    public static int margin() {
        return ModelTerms.REACH;
    }

    /** Begins from a saved model, which may be out of date. Call it before anything is heard. */
    public void startFrom(Amplifier saved) {
        int samples = ExcerptTransform.BINS * goal.oversample();
        double peak = Math.min(saved.maxDrive(), 2 * saved.saturationAmplitude());
        Samples signal = goal.signal((SAVED_EXCERPTS + 1) * ExcerptTransform.BINS, LeakageForecast.HARDEST_CLIP_DB);
        Samples drive = Signals.scaled(signal, peak / Signals.peakAmplitude(signal));
        Samples output = Signals.through(drive, new OutputStage(saved, Converter.IDEAL, goal.oversample())::amplify);
        ExcerptTransform transform = new ExcerptTransform(goal.oversample());
        Samples bins = new Samples(ExcerptTransform.BINS);
        for (int n = 0; n < 2 * SAVED_EXCERPTS; n++) {
            int from = samples / 2 + n % SAVED_EXCERPTS * samples;
            transform.of(output, from).channel(bins, 0);
            hear(drive, from, bins);
            digest(0);
        }
        belief.doubtSaturation(SAVED_DOUBT_DB);
        excerpts = 0;
        for (double before = 0; cap > before; step(0)) {
            before = cap;
        }
    }

    /** Takes the bins that were heard of the run of drive at {@code from}. They count from the next {@link #step}. */
    public void hear(Samples drive, int from, Samples bins) {
        evidence.add(drive, from, bins, belief.weights());
    }

    /** Takes a measurement of the neighbours themselves: how much more they hold than the model said, as a share of what the limit allows. */
    public void noteExcess(double share) {
        measuredDoubt = share;
    }

    /** Takes the hardest crest reduction that frames have lately had, which drives the amplifier hardest under one cap; NaN for none. */
    public void expectClipping(double levelDb) {
        forecast.expectClipping(levelDb);
    }

    /** Lets so much time pass, learns from what was heard in it, and returns the model to send with. */
    public LearntAmplifier step(double seconds) {
        boolean heard = evidence.excerpts > 0;
        digest(seconds);
        covariance = belief.covarianceAfter(HORIZON_S);
        double most = Math.max(
                leastCap,
                new GainCurve(belief.weights(), 1)
                        .risesUpTo(Math.min(MOST_CAP, heardPeak * Decibels.toAmplitude(MOST_STEP_DB)), LEAST_SLOPE));
        Trial held = trial(Math.min(cap, most));
        Trial best = climb(held, LEAST_STEP_DB, most);
        best = best.cap() > held.cap() ? best : climb(held, -LEAST_STEP_DB, most);
        cap = best.cap();
        double rounding = best.shares.rounding();
        double kept = Math.min(1, rounding + Math.max(LeakageForecast.LEAST_DISTORTION, best.shares.distortion()));
        if (Math.abs(best.worthDb() - markDb) > NOTABLE_DB) {
            markDb = best.worthDb();
            steadySteps = 0;
        } else if (heard) {
            steadySteps++;
        }
        return best.model.withMarginDb(-Decibels.ofPower(kept));
    }

    /** Whether the drive is still changing, so that evidence is wanted quickly. */
    public boolean isClimbing() {
        return steadySteps < SETTLED_STEPS;
    }

    /** How many excerpts have been used. */
    public long excerpts() {
        return excerpts;
    }

    private void digest(double seconds) {
        belief.update(seconds, evidence);
        excerpts += evidence.excerpts;
        heardPeak = Math.max(heardPeak, evidence.peakDrive);
        evidence.clear();
    }

    /** Moves the cap one way for as long as that gives more power. */
    private Trial climb(Trial from, double firstStepDb, double most) {
        Trial best = from;
        for (double stepDb = firstStepDb; ; stepDb = 2 * firstStepDb) {
            double tried = Math.max(leastCap, Math.min(most, best.cap() * Decibels.toAmplitude(stepDb)));
            Trial next = Math.abs(tried / best.cap() - 1) < 0.005 ? best : trial(tried);
            if (!(next.worthDb() > best.worthDb())) {
                return best;
            }
            best = next;
        }
    }

    private Trial trial(double triedCap) {
        LearntAmplifier model = new LearntAmplifier(terms, belief.weights(), triedCap);
        return new Trial(model, forecast.of(model, belief.weights(), covariance, measuredDoubt));
    }
}
