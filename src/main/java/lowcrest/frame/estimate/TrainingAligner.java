package lowcrest.frame.estimate;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.LineFit;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.frame.Angles;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.LongSync;
import lowcrest.frame.Training;
import lowcrest.frame.sync.Tuner;
import lowcrest.waveform.BlockModem;
import lowcrest.waveform.Profile;

/**
 * Measures the channel at each training block that no burst has hit, and takes out what the two oscillators did between them: a
 * delay that grows with the clock error, and a common phase. The clock error is the slope of the measured delays, never inferred from the
 * carrier offset.
 */
public final class TrainingAligner {
    public static final double MAX_CLOCK_ERROR = 500e-6;

    /** Keeps a short or noisy frame from believing in an absurd slope. */
    private static final double CLOCK_ERROR_DEVIATION = 100e-6;

    /** Under this SNR one training block is a poor reference for the next. */
    private static final double FAINT_SNR = 1.2;

    /** The share of the mean clock error that is kept at each frame. */
    private static final double CLOCK_MEMORY = 0.97;

    /** How far fading moves that mean delay. */
    private static final double MEAN_DELAY_CHIPS = 3;

    private final Profile profile;
    private final int subcarriers;
    private final Tuner tuner;
    private final SenderFaults sender;
    private final Training training;
    private final BlockModem modem;
    private final Mixer mixer = new Mixer();
    private final Correlator sums = new Correlator();
    private final LineFit delays = new LineFit();
    private final Samples block;
    private final Samples trial;
    private final ChannelReference reference;
    private final PhaseSmoother phases;

    /** The sum of a long preamble's known blocks and the first training block; otherwise that block alone. */
    private final Samples opening;

    private final int[] windowShifts;
    private final TrainingScreen screen;
    final TrainingSet set;

    private double clockError;
    private double meanClockError;
    private double clockWeights;
    private double delayVariance;
    private boolean faint;

    TrainingAligner(Profile profile, Tuner tuner, SenderFaults sender) {
        this.sender = sender;
        this.profile = profile;
        this.tuner = tuner;
        subcarriers = profile.subcarriers();
        training = new Training(subcarriers);
        modem = new BlockModem(profile);
        block = new Samples(profile.blockSamples());
        trial = new Samples(subcarriers);
        reference = new ChannelReference(profile);
        opening = new Samples(subcarriers);
        screen = new TrainingScreen(profile);
        set = new TrainingSet(profile);
        windowShifts = new int[set.responses.length];
        phases = new PhaseSmoother(profile, set.responses.length);
    }

    /**
     * Fills the set from the frame's training, and takes the delays out of it.
     *
     * @param fast whether the channel changes too much for one block to be compared with another. The clock is then found from the
     *     paths' mean delay, which is rougher, and so is averaged over the latest such frames
     */
    void align(FrameLayout layout, double meanDelaySamples, boolean fast) {
        measureClock(layout, fast);
        if (fast || (layout.hasLongPreamble() && set.count > 2)) {
            double weight = Math.pow(set.span(), 3) + 1;
            clockWeights = CLOCK_MEMORY * clockWeights + weight;
            meanClockError += (clockError - meanClockError) * weight / clockWeights;
            clockError = fast ? meanClockError : clockError;
        }
        for (int t = 0; t < set.count; t++) {
            double elapsed = set.starts[t] - layout.trainingStart(0);
            advance(set.responses[t], meanDelaySamples + clockError * elapsed - windowShifts[t]);
        }
        if (layout.hasLongPreamble()) {
            advance(opening, meanDelaySamples);
        } else {
            set.responses[0].copyTo(0, opening, 0, subcarriers);
        }
        if (layout.hasLongPreamble() && set.count <= 2) {
            Arithmetic.scale(opening, 0, 1f / (1 + LongSync.blocks(profile)), set.responses[0], 0, subcarriers);
        }
    }

    /** Turns each response to the phase of those before it, which suits a channel that moves little between them. */
    void followPhase() {
        set.phasesRad[0] = 0;
        reference.start(opening, faint);
        double matchedEnergy = 0;
        for (int t = 1; t < set.count; t++) {
            double phase = reference.follow(set.responses[t]);
            matchedEnergy += reference.matchedEnergy() / (set.count - 1);
            double expected = t < 2
                    ? 0
                    : set.phasesRad[t - 1] * (set.starts[t] - set.starts[0]) / (set.starts[t - 1] - set.starts[0]);
            set.phasesRad[t] = expected + Angles.wrap(phase - expected);
        }
        if (faint && set.count > 2) {
            phases.smooth(set, 0.5 / Math.max(1, matchedEnergy / set.noise - 1));
        }
    }

    /** Samples of added delay for each sample of the frame. */
    double clockError() {
        return clockError;
    }

    /** How alike the last training block and those before it are, from 0 to 1. */
    double lastCoherence() {
        return reference.coherence();
    }

    /** Moves a response earlier by {@code samples}, turning it about the band's centre. */
    void advance(Samples response, double samples) {
        double radPerSubcarrier = 2 * Math.PI * samples / profile.fftSize();
        mixer.mix(response, 0, subcarriers, -radPerSubcarrier * subcarriers / 2, radPerSubcarrier);
    }

    /** Reads each block where the fit so far expects it, and adds its measured delay to the fit. */
    private void measureClock(FrameLayout layout, boolean fast) {
        // A weak frame's first few delays could lead the fit astray for good, so it starts from what the frames before
        // it showed.
        double expected = layout.hasLongPreamble() ? meanClockError : 0;
        double deviation =
                layout.hasLongPreamble() ? CLOCK_ERROR_DEVIATION / (clockWeights > 0 ? 6 : 2) : CLOCK_ERROR_DEVIATION;
        clockError = expected;
        delays.clear();
        set.count = 0;
        set.noise = 0;
        readRaw(layout.trainingStart(0), 0, set.responses[0]);
        readRaw(layout.trainingStart(1), 1, set.responses[1]);
        sender.start(set.responses[0], set.responses[1]);
        for (int t = 2; sender.wantsMore(layout.trainings()); t++) {
            readRaw(layout.trainingStart(t), t, trial);
            sender.add(trial);
        }
        sender.correct(0, set.responses[0]);
        sender.correct(1, set.responses[1]);
        screen.start(set.responses[0], set.responses[1]);
        faint = layout.hasLongPreamble() || screen.usualSnr() < FAINT_SNR;
        for (int t = 0; t < layout.trainings(); t++) {
            int n = set.count;
            double elapsed = layout.trainingStart(t) - layout.trainingStart(0);
            double delay = clockError * elapsed;
            windowShifts[n] = (int) Math.round(delay);
            if (t > 1 || n != t || windowShifts[n] != 0) {
                read(layout.trainingStart(t) + windowShifts[n], t, set.responses[n]);
            }
            double noise = screen.noise(set.responses[n]);
            if (!screen.passes(noise) && (n > 0 || t == 0)) {
                continue;
            }
            set.starts[set.count++] = layout.trainingStart(t);
            set.noise += (noise - set.noise) / set.count;
            if (fast) {
                delays.add(
                        elapsed,
                        windowShifts[n] + meanDelay(set.responses[n]),
                        1 / Math.pow(MEAN_DELAY_CHIPS * profile.oversample(), 2));
            } else {
                compare(layout, n, elapsed, delay, expected);
            }
            clockError = Math.max(-MAX_CLOCK_ERROR, Math.min(MAX_CLOCK_ERROR, expected + delays.slope(deviation)));
        }
    }

    /** Adds to the fit a block's delay against those before it, which is expected to be {@code delay}, less what the expected clock error explains. */
    private void compare(FrameLayout layout, int block, double elapsed, double delay, double expectedError) {
        if (block == 0) {
            readOpening(layout);
            reference.start(opening, faint);
            return;
        }
        set.responses[block].copyTo(0, trial, 0, subcarriers);
        advance(trial, delay - windowShifts[block]);
        double late = delayAgainstReference();
        // One faint block's delay is mostly noise, which would smear the reference.
        advance(trial, faint ? 0 : late);
        if (block == 1) {
            delays.add(set.starts[0] - layout.trainingStart(0), 0, 1 / delayVariance);
        }
        delays.add(elapsed, delay + late - expectedError * elapsed, 1 / delayVariance);
        reference.follow(trial);
    }

    private void readOpening(FrameLayout layout) {
        set.responses[0].copyTo(0, opening, 0, subcarriers);
        for (int n = 0; layout.hasLongPreamble() && n < LongSync.blocks(profile); n++) {
            read(LongSync.blockStart(profile, n), LongSync.training(n), trial);
            Arithmetic.addScaled(trial, 0, 1, opening, 0, subcarriers);
        }
    }

    /** The paths' mean delay in samples, from the phase between subcarriers that lie a little apart. */
    private double meanDelay(Samples response) {
        int lag = Math.max(1, subcarriers / (2 * profile.prefixChips()));
        return -sums.correlate(response, lag, response, 0, subcarriers - lag).angleRad()
                * profile.fftSize()
                / (2 * Math.PI * lag);
    }

    private void read(int offset, int index, Samples response) {
        readRaw(offset, index, response);
        sender.correct(index, response);
    }

    private void readRaw(int offset, int index, Samples response) {
        tuner.read(offset, profile.blockSamples(), block);
        modem.analyse(block, 0, response);
        training.multiply(index, response);
    }

    /**
     * From the phase between the band's halves and the distance between their centres of power. A half of K subcarriers and
     * coherence γ has the phase variance (1 − γ²) / (2Kγ²).
     */
    private double delayAgainstReference() {
        Samples before = reference.response();
        int half = subcarriers / 2;
        double turn = 0;
        double distance = 0;
        double phaseVariance = 0;
        for (int from = 0, sign = -1; from < subcarriers; from += half, sign += 2) {
            double energy = Float.MIN_NORMAL;
            double moment = 0;
            for (int k = from; k < from + half; k++) {
                energy += before.power(k);
                moment += k * before.power(k);
            }
            double product = energy * sums.energy(trial, from, half) + Float.MIN_NORMAL;
            double shared = sums.correlate(trial, from, before, from, half).magnitude();
            double coherence = Math.max(1e-3, Math.min(1 - 1e-5, shared * shared / product));
            turn += sign * sums.angleRad();
            distance += sign * moment / energy;
            phaseVariance += (1 - coherence) / (2 * half * coherence);
        }
        double samplesPerRad = profile.fftSize() / (2 * Math.PI * Math.max(distance, half / 4.0));
        delayVariance = phaseVariance * samplesPerRad * samplesPerRad;
        return -Angles.wrap(turn) * samplesPerRad;
    }
}
