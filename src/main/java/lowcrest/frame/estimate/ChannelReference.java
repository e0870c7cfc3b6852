package lowcrest.frame.estimate;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Phasor;
import lowcrest.dsp.Samples;
import lowcrest.waveform.Profile;

/**
 * The channel as a frame's training blocks have shown it so far, against which the next one's phase and delay are measured. Under the noise
 * it remembers for longer, and is cleaned in the delay domain.
 */
final class ChannelReference {
    /** The share that is kept at each block: enough to average noise, little enough to follow fading. */
    private static final float MEMORY = 0.6f;

    private static final float FAINT_MEMORY = 0.9f;

    private final int subcarriers;
    private final DelayShrinker shrinker;
    private final Correlator sums = new Correlator();
    private final Samples sum;
    private final Samples cleaned;
    private boolean faint;
    private boolean isCleaned;
    private double coherence;
    private double matchedEnergy;

    ChannelReference(Profile profile) {
        subcarriers = profile.subcarriers();
        shrinker = new DelayShrinker(subcarriers, profile.prefixChips());
        sum = new Samples(subcarriers);
        cleaned = new Samples(subcarriers);
    }

    /** Begins a frame with its first response, or a sum of several. */
    void start(Samples first, boolean isFaint) {
        faint = isFaint;
        first.copyTo(0, sum, 0, subcarriers);
        clean();
    }

    Samples response() {
        return isCleaned ? cleaned : sum;
    }

    /** Turns a response to the reference's phase, adds it to the reference, and returns the angle taken out. */
    double follow(Samples next) {
        double energy = sums.energy(response(), 0, subcarriers) + Float.MIN_NORMAL;
        double own = sums.energy(next, 0, subcarriers) + Float.MIN_NORMAL;
        double angle = sums.correlate(next, 0, response(), 0, subcarriers).angleRad();
        matchedEnergy = Math.pow(sums.magnitude(), 2) / energy;
        coherence = Math.sqrt(matchedEnergy / own);
        Arithmetic.rotate(next, 0, subcarriers, (float) Phasor.cos(angle), (float) -Phasor.sin(angle));
        Arithmetic.scale(sum, 0, faint ? FAINT_MEMORY : MEMORY, sum, 0, subcarriers);
        Arithmetic.addScaled(next, 0, 1, sum, 0, subcarriers);
        clean();
        return angle;
    }

    /** How alike the last response and the reference were, from 0 to 1. */
    double coherence() {
        return coherence;
    }

    /** The energy of the part of the last response that was like the reference. */
    double matchedEnergy() {
        return matchedEnergy;
    }

    private void clean() {
        if (faint) {
            shrinker.load(sum);
            shrinker.shrink(shrinker.noise());
            shrinker.store(cleaned);
        }
        isCleaned = faint && shrinker.keptEnergy() > 0;
    }
}
