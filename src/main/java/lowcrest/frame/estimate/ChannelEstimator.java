package lowcrest.frame.estimate;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.sync.Tuner;
import lowcrest.waveform.BlockModem;
import lowcrest.waveform.ChannelTrack;
import lowcrest.waveform.Profile;

/**
 * What a frame's training says about the channel, handed to a waveform block by block: the response interpolated between the
 * training blocks on either side, with the delay that the clock error has built up by that block.
 */
public final class ChannelEstimator implements ChannelTrack {
    private final Profile profile;
    private final int subcarriers;
    private final Tuner tuner;
    private final FrameLayout layout;
    private final TrainingAligner aligner;
    private final ChannelSmoother smoother;
    private final double windowCentre;
    private final Samples ramp;
    private final Samples rampStep;
    private double meanDelaySamples;
    private int segment;
    private double progress;
    private double progressPerBlock;

    public ChannelEstimator(Profile profile, Tuner tuner, FrameLayout layout) {
        this.profile = profile;
        this.tuner = tuner;
        this.layout = layout;
        subcarriers = profile.subcarriers();
        aligner = new TrainingAligner(profile, tuner);
        smoother = new ChannelSmoother(profile, aligner.responses.length);
        windowCentre = new BlockModem(profile).windowCentre();
        ramp = new Samples(subcarriers);
        rampStep = new Samples(subcarriers);
    }

    /** Uses every training block of the layout as it is set. */
    public void estimate(double meanDelaySamples) {
        this.meanDelaySamples = meanDelaySamples;
        aligner.align(layout, meanDelaySamples);
        smoother.smooth(aligner.responses, layout);
        delay(rampStep, aligner.clockError() * profile.blockSamples());
    }

    /**
     * Reads blocks of a segment, from {@code offset} in the frame, with the common phase undone, and tracks them.
     *
     * @param margin samples also read on either side, at most a block
     */
    public void read(int segment, int offset, int blocks, int margin, Samples out) {
        this.segment = segment;
        int before = layout.trainingStart(segment);
        double length = layout.trainingStart(segment + 1) - before;
        double drift = aligner.clockError() * (offset - layout.trainingStart(0));
        int shift = (int) Math.round(drift);
        double radPerSample = (aligner.phasesRad[segment + 1] - aligner.phasesRad[segment]) / length;
        double phaseRad = aligner.phasesRad[segment] + radPerSample * (offset - margin - before - windowCentre);
        tuner.read(
                offset + shift - margin,
                margin + blocks * profile.blockSamples() + Math.max(margin, profile.crossfadeSamples()),
                phaseRad,
                radPerSample,
                out);
        delay(ramp, meanDelaySamples + drift - shift);
        progress = (offset - before) / length;
        progressPerBlock = profile.blockSamples() / length;
    }

    @Override
    public void nextBlock(Samples response) {
        Arithmetic.between(
                smoother.responses[segment],
                smoother.responses[segment + 1],
                (float) progress,
                ramp,
                response,
                subcarriers);
        Arithmetic.multiply(ramp, 0, subcarriers, rampStep, 1, 0);
        progress += progressPerBlock;
    }

    @Override
    public float[] noise() {
        return smoother.noise;
    }

    /** The carrier offset that the tuner has left, over the training blocks used. */
    public double residualRadPerSample() {
        int last = layout.trainings() - 1;
        return aligner.phasesRad[last] / (layout.trainingStart(last) - layout.trainingStart(0));
    }

    public double clockError() {
        return aligner.clockError();
    }

    public double lastCoherence() {
        return aligner.lastCoherence();
    }

    /** The state at the frame's end, which is the freshest, on the scale of the raw samples. */
    public void describe(ChannelState state) {
        Samples last = smoother.responses[layout.trainings() - 1];
        float scale = 1 / (tuner.gain * tuner.gain);
        for (int k = 0; k < subcarriers; k++) {
            state.gain[k] = last.power(k) * scale;
            state.noise[k] = smoother.noise[k] * scale;
        }
    }

    /** The response at one training block, as seen from the frame's start, on that scale. */
    public void describe(int training, Samples response) {
        Arithmetic.scale(smoother.responses[training], 0, 1 / tuner.gain, response, 0, subcarriers);
        aligner.advance(response, -meanDelaySamples);
    }

    private void delay(Samples phasors, double samples) {
        Arrays.fill(phasors.re, 1);
        Arrays.fill(phasors.im, 0);
        aligner.advance(phasors, -samples);
    }
}
