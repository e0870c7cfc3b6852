package lowcrest.frame.estimate;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.LineFit;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Phasor;
import lowcrest.dsp.Samples;
import lowcrest.frame.Angles;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.Training;
import lowcrest.frame.sync.Tuner;
import lowcrest.waveform.BlockModem;
import lowcrest.waveform.Profile;

/**
 * Measures the channel at each training block and takes out what the two oscillators did between them: a delay that grows
 * with the clock error, and a common phase. The clock error is the slope of the measured delays, never inferred from the
 * carrier offset.
 */
public final class TrainingAligner {
    public static final double MAX_CLOCK_ERROR = 500e-6;

    /** Keeps a short or noisy frame from believing in an absurd slope. */
    private static final double CLOCK_ERROR_DEVIATION = 100e-6;
    /** The share of the reference kept at each block: enough to average noise, little enough to follow fading. */
    private static final float MEMORY = 0.6f;

    private final Profile profile;
    private final int subcarriers;
    private final Tuner tuner;
    private final Training training;
    private final BlockModem modem;
    private final Mixer mixer = new Mixer();
    private final Correlator sums = new Correlator();
    private final LineFit delays = new LineFit();
    private final Samples block;
    private final Samples trial;
    private final Samples reference;
    private final int[] windowShifts;

    /** Each training block's response, aligned with the first. */
    final Samples[] responses;
    /** The phase taken out of each, unwrapped. */
    final double[] phasesRad;

    private double clockError;
    private double delayVariance;
    private double lastCoherence;

    TrainingAligner(Profile profile, Tuner tuner) {
        this.profile = profile;
        this.tuner = tuner;
        subcarriers = profile.subcarriers();
        training = new Training(subcarriers);
        modem = new BlockModem(profile);
        block = new Samples(profile.blockSamples());
        trial = new Samples(subcarriers);
        reference = new Samples(subcarriers);
        responses = new Samples[FrameLayout.maxBlocks(profile) / 2 + 2];
        Arrays.setAll(responses, n -> new Samples(subcarriers));
        phasesRad = new double[responses.length];
        windowShifts = new int[responses.length];
    }

    void align(FrameLayout layout, double meanDelaySamples) {
        measureClock(layout);
        for (int t = 0; t < layout.trainings(); t++) {
            double elapsed = layout.trainingStart(t) - layout.trainingStart(0);
            advance(responses[t], meanDelaySamples + clockError * elapsed - windowShifts[t]);
            double phase = follow(t, responses[t]);
            double expected =
                    t < 2 ? 0 : phasesRad[t - 1] * elapsed / (layout.trainingStart(t - 1) - layout.trainingStart(0));
            phasesRad[t] = expected + Angles.wrap(phase - expected);
        }
    }

    /** Samples of added delay for each sample of the frame. */
    double clockError() {
        return clockError;
    }

    /** How alike the last training block and those before it are, from 0 to 1. */
    double lastCoherence() {
        return lastCoherence;
    }

    /** Moves a response earlier by {@code samples}, turning it about the band's centre. */
    void advance(Samples response, double samples) {
        double radPerSubcarrier = 2 * Math.PI * samples / profile.fftSize();
        mixer.mix(response, 0, subcarriers, -radPerSubcarrier * subcarriers / 2, radPerSubcarrier);
    }

    /** Reads each block where the fit so far expects it, and adds its measured delay to the fit. */
    private void measureClock(FrameLayout layout) {
        clockError = 0;
        delays.clear();
        for (int t = 0; t < layout.trainings(); t++) {
            double elapsed = layout.trainingStart(t) - layout.trainingStart(0);
            double delay = clockError * elapsed;
            windowShifts[t] = (int) Math.round(delay);
            tuner.read(layout.trainingStart(t) + windowShifts[t], profile.blockSamples(), block);
            modem.analyse(block, 0, responses[t]);
            training.multiply(t, responses[t]);
            responses[t].copyTo(0, trial, 0, subcarriers);
            if (t > 0) {
                advance(trial, delay - windowShifts[t]);
                double late = delayAgainstReference();
                advance(trial, late);
                if (t == 1) {
                    delays.add(0, 0, 1 / delayVariance);
                }
                delays.add(elapsed, delay + late, 1 / delayVariance);
                clockError = Math.max(-MAX_CLOCK_ERROR, Math.min(MAX_CLOCK_ERROR, delays.slope(CLOCK_ERROR_DEVIATION)));
            }
            follow(t, trial);
        }
    }

    /**
     * From the phase between the band's halves and the distance between their centres of power. A half of K subcarriers and
     * coherence γ has the phase variance (1 − γ²) / (2Kγ²).
     */
    private double delayAgainstReference() {
        int half = subcarriers / 2;
        double turn = 0;
        double distance = 0;
        double phaseVariance = 0;
        for (int from = 0, sign = -1; from < subcarriers; from += half, sign += 2) {
            double energy = Float.MIN_NORMAL;
            double moment = 0;
            for (int k = from; k < from + half; k++) {
                energy += reference.power(k);
                moment += k * reference.power(k);
            }
            double product = energy * sums.energy(trial, from, half) + Float.MIN_NORMAL;
            double shared = sums.correlate(trial, from, reference, from, half).magnitude();
            double coherence = Math.max(1e-3, Math.min(1 - 1e-5, shared * shared / product));
            turn += sign * sums.angleRad();
            distance += sign * moment / energy;
            phaseVariance += (1 - coherence) / (2 * half * coherence);
        }
        double samplesPerRad = profile.fftSize() / (2 * Math.PI * Math.max(distance, half / 4.0));
        delayVariance = phaseVariance * samplesPerRad * samplesPerRad;
        return -Angles.wrap(turn) * samplesPerRad;
    }

    /** Turns a response to the reference's phase, adds it to the reference, and returns the angle taken out. */
    private double follow(int index, Samples response) {
        if (index == 0) {
            response.copyTo(0, reference, 0, subcarriers);
            return 0;
        }
        double product = sums.energy(response, 0, subcarriers) * sums.energy(reference, 0, subcarriers);
        double angle = sums.correlate(response, 0, reference, 0, subcarriers).angleRad();
        lastCoherence = sums.magnitude() / Math.sqrt(product + Float.MIN_NORMAL);
        Arithmetic.rotate(response, 0, subcarriers, (float) Phasor.cos(angle), (float) -Phasor.sin(angle));
        Arithmetic.scale(reference, 0, MEMORY, reference, 0, subcarriers);
        Arithmetic.addScaled(response, 0, 1, reference, 0, subcarriers);
        return angle;
    }
}
