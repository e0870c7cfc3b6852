package lowcrest.frame.estimate;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.LongSync;
import lowcrest.frame.sync.Tuner;
import lowcrest.waveform.BlockModem;
import lowcrest.waveform.ChannelTrack;
import lowcrest.waveform.MirrorImage;
import lowcrest.waveform.Profile;

/**
 * What a frame's training says about the channel, handed to a waveform block by block, with the delay that the clock error has built
 * up by that block. A slow channel is smoothed over the frame and interpolated in straight lines. A fast one gets a Wiener filter.
 */
public final class ChannelEstimator implements ChannelTrack {
    /** A channel is fast if its largest Doppler shift turns by this much from one training block to the next, or over the frame. */
    private static final double FAST_STEP_RAD = 0.6;

    private static final double FAST_FRAME_RAD = 5;

    /** If it turns by this much over the frame, the frame's end says too little of the rest, and the state is drawn from all of it. */
    private static final double MIXED_FRAME_RAD = 2.5;

    private final Profile profile;
    private final int subcarriers;
    private final Tuner tuner;
    private final FrameLayout layout;
    private final SenderFaults sender;
    private final TrainingAligner aligner;
    private final TrainingSet set;
    private final ChannelSmoother smoother;
    private final DopplerMeter doppler;
    private final WienerInterpolator wiener = new WienerInterpolator();
    private final Correlator sums = new Correlator();
    private final double windowCentre;
    private final Samples ramp;
    private final Samples rampStep;
    private final float[] blockNoise;

    private double meanDelaySamples;
    private double spreadRadPerSample;
    private boolean fast;
    private boolean wasFast;
    private double meanGain;
    private double noiseLeft;

    /** The first training block that the present segment's response is made from. */
    private int first;

    private int blockStart;

    /** The response at the centre subcarrier, as last found. */
    private float centreRe;

    private float centreIm;

    public ChannelEstimator(Profile profile, Tuner tuner, FrameLayout layout) {
        this.profile = profile;
        this.tuner = tuner;
        this.layout = layout;
        subcarriers = profile.subcarriers();
        sender = new SenderFaults(profile);
        aligner = new TrainingAligner(profile, tuner, sender);
        set = aligner.set;
        smoother = new ChannelSmoother(profile, set.responses.length);
        doppler = new DopplerMeter(subcarriers);
        windowCentre = new BlockModem(profile).windowCentre();
        ramp = new Samples(subcarriers);
        rampStep = new Samples(subcarriers);
        blockNoise = new float[subcarriers];
    }

    /** Whether a channel counts as fast if its largest Doppler shift turns by this much over a frame of so many segments. */
    public static boolean isFast(double frameRad, double segments) {
        return frameRad > FAST_FRAME_RAD || frameRad > FAST_STEP_RAD * segments;
    }

    /** Uses every training block of the layout as it is set, but for those that a burst has hit. It also measures the sender's leak and image. */
    public void estimate(double meanDelaySamples) {

        this.meanDelaySamples = meanDelaySamples;
        // A frame is most likely as fast as the last that was long enough to tell.
        boolean expected = wasFast && layout.trainings() > 2 && !layout.hasLongPreamble();
        aligner.align(layout, meanDelaySamples, expected);
        // A frame with a long preamble is too weak to show motion, and would not have been found in fast fading.
        spreadRadPerSample = layout.hasLongPreamble() ? 0 : doppler.spreadRadPerSample(set);
        fast = set.count > 2 && isFast(spreadRadPerSample * set.span(), set.count - 1);
        if (fast != expected) {
            aligner.align(layout, meanDelaySamples, fast);
            fast &= set.count > 2;
        }
        wasFast = layout.trainings() > 2 ? fast : wasFast;
        if (fast) {
            spreadRadPerSample = doppler.centre(set);
            noiseLeft = smoother.smoothOverDelay(set);
            meanGain = 0;
            for (int t = 0; t < set.count; t++) {
                meanGain += sums.energy(smoother.responses[t], 0, subcarriers) / (subcarriers * set.count);
            }
        } else {
            aligner.followPhase();
            boolean onlyOpening = layout.hasLongPreamble() && set.count <= 2;
            if (onlyOpening && set.count == 2) {
                weighOpening();
            }
            smoother.smooth(set);
            if (onlyOpening) {
                Arrays.fill(smoother.noise, (float) set.noise + Float.MIN_NORMAL);
            }
        }
        delay(rampStep, aligner.clockError() * profile.blockSamples());
    }

    /**
     * Reads blocks of one segment, from {@code offset} in the frame, with the common phase undone, and tracks them.
     *
     * @param margin samples also read on either side, at most a block
     */
    public void read(int offset, int blocks, int margin, Samples out) {
        first = set.before(offset);
        int after = Math.min(first + 1, set.count - 1);
        double drift = aligner.clockError() * (offset - layout.trainingStart(0));
        int shift = (int) Math.round(drift);
        double radPerSample =
                (set.phasesRad[after] - set.phasesRad[first]) / Math.max(1, set.starts[after] - set.starts[first]);
        double phaseRad = set.phasesRad[first] + radPerSample * (offset - margin - set.starts[first] - windowCentre);
        tuner.read(
                offset + shift - margin,
                margin + blocks * profile.blockSamples() + Math.max(margin, profile.crossfadeSamples()),
                phaseRad,
                radPerSample,
                out);
        delay(ramp, meanDelaySamples + drift - shift);
        blockStart = offset;
        if (fast) {
            first = Math.max(0, Math.min(after - taps() / 2, set.count - taps()));
            wiener.set(set.starts, first, taps(), spreadRadPerSample, noiseLeft);
        }
        if (sender.hasLeak()) {
            removeLeak(offset, blocks, margin, out);
        }
    }

    @Override
    public MirrorImage image() {
        return sender.image;
    }

    @Override
    public void nextBlock(Samples response) {
        Samples[] known = smoother.responses;
        if (fast) {
            float error = (float) responseAt(blockStart, response, 0);
            Arithmetic.multiply(response, 0, subcarriers, ramp, 1, 0);
            for (int k = 0; k < subcarriers; k++) {
                blockNoise[k] = smoother.noise[k] + error;
            }
        } else {
            int after = Math.min(first + 1, set.count - 1);
            Arithmetic.between(known[first], known[after], progress(blockStart, after), ramp, response, subcarriers);
        }
        Arithmetic.multiply(ramp, 0, subcarriers, rampStep, 1, 0);
        blockStart += profile.blockSamples();
    }

    /** Writes a fast channel's response for a block that starts at this time in the present segment, and returns its squared error. */
    public double responseAt(double start, Samples out, int at) {
        double error = meanGain * wiener.aim(start);
        Arithmetic.scale(smoother.responses[first], 0, wiener.weight(0), out, at, subcarriers);
        for (int tap = 1; tap < taps(); tap++) {
            Arithmetic.addScaled(smoother.responses[first + tap], 0, wiener.weight(tap), out, at, subcarriers);
        }
        return error;
    }

    /** On a fast channel it includes the error of the latest block's response. */
    @Override
    public float[] noise() {
        return fast ? blockNoise : smoother.noise;
    }

    /** Takes the last training block's phase to be larger by this than it was taken to be. */
    public void turnLastTraining(double rad) {
        set.phasesRad[set.count - 1] += rad;
    }

    /** The carrier offset that the tuner has left, over the training blocks used. */
    public double residualRadPerSample() {
        return (set.phasesRad[set.count - 1] - set.phasesRad[0]) / Math.max(1, set.span());
    }

    public double clockError() {
        return aligner.clockError();
    }

    /** Whether the channel fades so fast that the training alone follows it only roughly. */
    public boolean isFast() {
        return fast;
    }

    /** How many training blocks were left out as hit by a burst. */
    public int trainingsHit() {
        return layout.trainings() - set.count;
    }

    /** Whether the last training block was usable, and on a slow channel at least this coherent with those before it. */
    public boolean endsWell(double leastCoherence) {
        return set.starts[set.count - 1] == layout.trainingStart(layout.trainings() - 1)
                && (fast || set.count < 2 || aligner.lastCoherence() > leastCoherence);
    }

    /** Writes the state on the scale of the raw samples: at the frame's end, which is the freshest, unless the channel is too fast for that. */
    public void describe(ChannelState state) {
        state.dopplerHz = spreadRadPerSample * profile.sampleRateHz() / (2 * Math.PI);
        state.spansFrame = spreadRadPerSample * set.span() > MIXED_FRAME_RAD;
        float scale = 1 / (tuner.gain * tuner.gain);
        for (int k = 0; k < subcarriers; k++) {
            state.gain[k] = smoother.responses[state.spansFrame ? k % set.count : set.count - 1].power(k) * scale;
            state.noise[k] = smoother.noise[k] * scale;
        }
    }

    /** How many training blocks were used. */
    public int trainings() {
        return set.count;
    }

    /** Writes the response at one of those, as seen from the frame's start and on that scale, and returns its start in the frame. */
    public int describe(int training, Samples response) {
        Arithmetic.scale(smoother.responses[training], 0, 1 / tuner.gain, response, 0, subcarriers);
        aligner.advance(response, -meanDelaySamples);
        return set.starts[training];
    }

    /**
     * The first response is the mean of a long preamble's known blocks, and the second a single block, but the smoother takes both to be
     * as noisy. So they are replaced by two whose mean is the weighted one, and whose difference has just that mean's noise.
     */
    private void weighOpening() {
        Samples opening = set.responses[0];
        Samples second = set.responses[1];
        float blocks = 1 + LongSync.blocks(profile);
        Arithmetic.addScaled(opening, 0, -1, second, 0, subcarriers);
        Arithmetic.addScaled(second, 0, (1 - (float) Math.sqrt(blocks)) / (blocks + 1), opening, 0, subcarriers);
        Arithmetic.scale(second, 0, 2 * (float) Math.sqrt(blocks) / (blocks + 1), second, 0, subcarriers);
        Arithmetic.addScaled(opening, 0, 1, second, 0, subcarriers);
    }

    private int taps() {
        return Math.min(WienerInterpolator.TAPS, set.count);
    }

    /** Subtracts the leak from what {@link #read} has written. It goes through the channel, so each block has its own. */
    private void removeLeak(int offset, int blocks, int margin, Samples out) {
        int size = profile.blockSamples();
        int end = margin + blocks * size + Math.max(margin, profile.crossfadeSamples());
        float gain = (float) (-1 / Math.sqrt(subcarriers));
        for (int b = 0; b < blocks; b++) {
            findCentreResponse(offset + b * size);
            float re = gain * (sender.leakRe * centreRe - sender.leakIm * centreIm);
            float im = gain * (sender.leakRe * centreIm + sender.leakIm * centreRe);
            int from = b == 0 ? 0 : margin + b * size;
            int to = b == blocks - 1 ? end : margin + (b + 1) * size;
            Arithmetic.affine(out, from, 1, 0, 0, 1, re, im, out, from, to - from);
        }
    }

    private void findCentreResponse(int start) {
        Samples[] known = smoother.responses;
        int k = subcarriers / 2;
        if (fast) {
            wiener.aim(start);
            centreRe = 0;
            centreIm = 0;
            for (int tap = 0; tap < taps(); tap++) {
                centreRe += wiener.weight(tap) * known[first + tap].re[k];
                centreIm += wiener.weight(tap) * known[first + tap].im[k];
            }
        } else {
            int after = Math.min(first + 1, set.count - 1);
            float progress = progress(start, after);
            centreRe = known[first].re[k] + progress * (known[after].re[k] - known[first].re[k]);
            centreIm = known[first].im[k] + progress * (known[after].im[k] - known[first].im[k]);
        }
    }

    /** How far a block that starts here is on the way from the segment's first training block to that one, from 0 to 1. */
    private float progress(int start, int after) {
        return Math.max(
                0,
                Math.min(1, (float) (start - set.starts[first]) / Math.max(1, set.starts[after] - set.starts[first])));
    }

    private void delay(Samples phasors, double samples) {
        Arrays.fill(phasors.re, 1);
        Arrays.fill(phasors.im, 0);
        aligner.advance(phasors, -samples);
    }
}
