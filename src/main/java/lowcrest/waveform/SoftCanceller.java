package lowcrest.waveform;

import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Samples;

/** Equalises symbols that interfere with each other again, once a decoder has said what they probably were. */
public interface SoftCanceller {
    /** The share that it is counted on to win back of the decibels by which a linear equaliser trails a multicarrier; under 0 if it
     * will trail by more.
     *
     * @param slow whether the channel moves so slowly that feedback can follow it
     */
    double expectedShare(boolean slow);

    /** Copies out the errors of the segment last demodulated, in as many values as that has symbols. */
    void recall(float[] errors, int at, int count);

    /**
     * Replaces the latest estimates of a payload, in {@code out}, by better ones. All arrays are indexed alike.
     *
     * @param first the estimates that came with these {@code errors}
     */
    void cancel(SoftSymbols first, float[] errors, Samples means, float[] variances, int count, SoftSymbols out);
}
