package lowcrest.channel;

import java.util.SplittableRandom;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Phasor;
import lowcrest.dsp.Samples;

/**
 * The difference between two local oscillators: a frequency offset, a random walk (the crystals) and first-order low-pass
 * jitter (the synthesisers' loops). The noise is drawn every four chips.
 */
final class Oscillator {
    /** The offset's phase along one hold. */
    private final Samples ramp;

    private final SplittableRandom random;
    private final double radPerSample;
    private final int holdSamples;
    private final double walkRad;
    private final double jitterMemory;
    private final double jitterStepRad;
    private double phaseRad;
    private double jitterRad;
    private float turnRe;
    private float turnIm;
    private int held;

    Oscillator(AirSettings settings, double sampleRateHz, int oversample, long seed) {
        Impairments faults = settings.impairments();
        random = new SplittableRandom(seed);
        radPerSample = 2 * Math.PI * settings.carrierOffsetHz() / sampleRateHz;
        holdSamples = faults.linewidthHz() > 0 || faults.jitterDegrees() > 0 ? 4 * oversample : 4096;
        double holdS = holdSamples / sampleRateHz;
        walkRad = Math.sqrt(2 * Math.PI * faults.linewidthHz() * holdS);
        jitterMemory = Math.exp(-2 * Math.PI * Impairments.JITTER_CORNER_HZ * holdS);
        jitterStepRad = Math.toRadians(faults.jitterDegrees()) * Math.sqrt(1 - jitterMemory * jitterMemory);
        phaseRad = 2 * Math.PI * random.nextDouble();
        ramp = new Samples(holdSamples);
        for (int n = 0; n < holdSamples; n++) {
            ramp.re[n] = (float) Math.cos(radPerSample * n);
            ramp.im[n] = (float) Math.sin(radPerSample * n);
        }
        aim();
    }

    void apply(Samples x, int count) {
        for (int done = 0; done < count; ) {
            int run = Math.min(count - done, holdSamples - held);
            Arithmetic.multiply(x, done, run, ramp, held, turnRe, turnIm);
            done += run;
            held += run;
            if (held == holdSamples) {
                held = 0;
                phaseRad += radPerSample * holdSamples + walkRad * random.nextGaussian();
                phaseRad -= 2 * Math.PI * Math.rint(phaseRad / (2 * Math.PI));
                jitterRad = jitterMemory * jitterRad + jitterStepRad * random.nextGaussian();
                aim();
            }
        }
    }

    private void aim() {
        turnRe = (float) Phasor.cos(phaseRad + jitterRad);
        turnIm = (float) Phasor.sin(phaseRad + jitterRad);
    }
}
