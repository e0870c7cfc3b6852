package lowcrest.frame.sync;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.frame.Angles;

/**
 * Follows one tone from run to run, and subtracts it. A Kalman filter holds its complex amplitude, and counts the rest of the
 * run as noise, so a tone far under the signal takes next to nothing of the signal with it. A new line is first only watched:
 * a narrow band of data does not keep its phase from run to run, and is left alone.
 */
final class ToneTracker {
    private static final int TRIAL_RUNS = 8;
    private static final double LEAST_COHERENCE = 0.8;
    /** How far the amplitude may move in a run, as a share of its power: a linewidth of 1 Hz on the default profile. */
    private static final double WANDER = 1e-3;
    /** A tone is dropped once predicting it removes less than this, on a scale from −1 to 1, over about so many runs. */
    private static final double LEAST_BENEFIT = 0.1;

    private static final double BENEFIT_RUNS = 16;
    /** A line is DC if it turns by less than this in a run, over the root of the runs averaged, which are so many at most. */
    private static final double DC_TURN_RAD = 0.1;

    private static final int MOST_TURN_RUNS = 512;

    private final int size;
    private final Mixer mixer = new Mixer();
    private final Correlator sums = new Correlator();
    private final Samples carrier;
    private boolean inUse;
    private int trialRuns;
    private double radPerSample;
    private double phaseRad;
    private double re;
    private double im;
    private double variance;
    private double benefit;
    private double turnRe;
    private double turnIm;
    private double trialPower;
    private double meanTurnRad;
    private int turnRuns;

    ToneTracker(int size) {
        this.size = size;
        carrier = new Samples(size);
    }

    void watch(double radPerSample) {
        this.radPerSample = radPerSample;
        inUse = true;
        trialRuns = 0;
        re = 0;
        im = 0;
        turnRe = 0;
        turnIm = 0;
        trialPower = 0;
        turnRuns = 0;
    }

    void drop() {
        inUse = false;
    }

    boolean isInUse() {
        return inUse;
    }

    /** Whether the last run showed the line to stand still; it has then been dropped. */
    boolean isDc() {
        return turnRuns > 0 && Math.abs(meanTurnRad) * Math.sqrt(TRIAL_RUNS + turnRuns) < DC_TURN_RAD;
    }

    double radPerSample() {
        return radPerSample;
    }

    /** Zero until the tone has passed its trial. */
    double power() {
        return isLocked() ? re * re + im * im : 0;
    }

    /** Learns from a whole run of this DC and this power besides, and if {@code cancel} takes the tone out of it. */
    void follow(Samples x, int from, float dcRe, float dcIm, double runPower, boolean cancel) {
        synthesise();
        double carrierRe = sums.sum(carrier.re, 0, size);
        double carrierIm = sums.sum(carrier.im, 0, size);
        sums.correlate(x, from, carrier, 0, size);
        double seenRe = (sums.re() - dcRe * carrierRe - dcIm * carrierIm) / size;
        double seenIm = (sums.im() - dcIm * carrierRe + dcRe * carrierIm) / size;
        double seenPower = seenRe * seenRe + seenIm * seenIm;
        double noise = Math.max(runPower - seenPower, 1e-6 * runPower + Float.MIN_NORMAL) / DcTracker.RUN_CHIPS;
        double turnRad = isLocked() ? update(seenRe, seenIm, noise) : judge(seenRe, seenIm, noise);
        if (isLocked()) {
            turnRuns = Math.min(turnRuns + 1, MOST_TURN_RUNS);
            meanTurnRad += (Angles.wrap(radPerSample) * size + turnRad - meanTurnRad) / turnRuns;
            inUse = !isDc();
        }
        if (cancel) {
            subtract(x, from, size);
        }

        // The amplitude holds at the run's middle, so a new frequency counts from there.
        phaseRad = Angles.wrap(phaseRad + radPerSample * size + turnRad / 2);
        radPerSample += turnRad / size;
    }

    /** Takes the tone out of the stream's last samples, which are less than a run. */
    void finish(Samples x, int from, int count) {
        synthesise();
        subtract(x, from, count);
    }

    private boolean isLocked() {
        return inUse && trialRuns > TRIAL_RUNS;
    }

    private void synthesise() {
        Arrays.fill(carrier.re, 1);
        Arrays.fill(carrier.im, 0);
        mixer.mix(carrier, 0, size, phaseRad, radPerSample);
    }

    private void subtract(Samples x, int from, int count) {
        if (isLocked()) {
            Arithmetic.rotate(carrier, 0, count, (float) re, (float) im);
            Arithmetic.addScaled(carrier, 0, -1, x, from, count);
        }
    }

    /** Sums the products of neighbouring runs. At the trial's end, returns their angle: the frequency's error, a run. */
    private double judge(double seenRe, double seenIm, double noise) {
        turnRe += seenRe * re + seenIm * im;
        turnIm += seenIm * re - seenRe * im;
        trialPower += trialRuns == 0 ? 0 : (seenRe * seenRe + seenIm * seenIm + re * re + im * im) / 2;
        re = seenRe;
        im = seenIm;
        if (++trialRuns <= TRIAL_RUNS) {
            return 0;
        }
        inUse = Math.hypot(turnRe, turnIm) > LEAST_COHERENCE * trialPower;
        variance = noise;
        benefit = 1;
        return Math.atan2(turnIm, turnRe);
    }

    /** For a gain K on the amplitude, K²/4 on the frequency damps the loop critically. */
    private double update(double seenRe, double seenIm, double noise) {
        double errorRe = seenRe - re;
        double errorIm = seenIm - im;
        double before = seenRe * seenRe + seenIm * seenIm;
        double after = errorRe * errorRe + errorIm * errorIm;
        double errorRad = Math.atan2(seenIm * re - seenRe * im, seenRe * re + seenIm * im);
        variance += WANDER * power();
        double gain = variance / (variance + noise);
        variance *= 1 - gain;
        re += gain * errorRe;
        im += gain * errorIm;
        benefit += ((before - after) / (before + after + Float.MIN_NORMAL) - benefit) / BENEFIT_RUNS;
        inUse = benefit > LEAST_BENEFIT;
        return gain * gain / 4 * errorRad;
    }
}
