package lowcrest.frame.estimate;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Phasor;
import lowcrest.dsp.Samples;
import lowcrest.frame.FrameLayout;
import lowcrest.waveform.Profile;

/** The usable training blocks of one frame, in their order. It is reused. */
final class TrainingSet {
    /** Each block's response, with the delay of the clock's error taken out. */
    final Samples[] responses;

    /** Where each block starts in the frame, in samples. */
    final int[] starts;

    /** The phase that has been taken out of each response, unwrapped. */
    final double[] phasesRad;

    int count;

    /** The mean noise power on a subcarrier. */
    double noise;

    TrainingSet(Profile profile) {
        responses = new Samples[FrameLayout.maxBlocks(profile) / 2 + 2];
        Arrays.setAll(responses, n -> new Samples(profile.subcarriers()));
        starts = new int[responses.length];
        phasesRad = new double[responses.length];
    }

    /** Returns the last block that starts before this sample, but neither the very last of several nor −1. */
    int before(int sample) {
        int found = Arrays.binarySearch(starts, 0, count, sample);
        return Math.max(0, Math.min(count - 2, found < 0 ? -found - 2 : found));
    }

    /** Returns the time from the first block to the last, in samples. */
    int span() {
        return starts[count - 1] - starts[0];
    }

    /** Takes a phase out of one response. */
    void turn(int block, double phaseRad) {
        Samples response = responses[block];
        Arithmetic.rotate(
                response, 0, response.capacity(), (float) Phasor.cos(phaseRad), (float) -Phasor.sin(phaseRad));
        phasesRad[block] = phaseRad;
    }
}
