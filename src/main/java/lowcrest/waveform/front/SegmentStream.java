package lowcrest.waveform.front;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Decimator;
import lowcrest.dsp.filter.Windows;
import lowcrest.waveform.Profile;

/** One segment and the block on either side of it, at the receiver's rate, between margins of silence. */
final class SegmentStream {
    /** The decimator is flat over the band and its skirts, and 80 dB down on what would fold there. */
    private static final int DECIMATOR_REACH = 7;

    private static final double DECIMATOR_BETA = 8;

    private final int factor;
    private final int block;
    private final int margin;
    private final int reach;
    private final Decimator decimator;
    private Samples padded = new Samples(0);
    private Samples stream = new Samples(0);

    /** With {@code rate} samples for each chip, and so many before the segment and after it, which is a block or more. */
    SegmentStream(Profile profile, int rate, int margin) {
        this.margin = margin;
        factor = profile.oversample() / rate;
        block = profile.blockSamples() / factor;
        reach = factor == 1 ? 0 : DECIMATOR_REACH * factor - 1;
        decimator = new Decimator(
                Windows.lowPass(2 * reach + 1, reach, reach + 1.0, 0.5 / factor, DECIMATOR_BETA), factor, block);
    }

    /** Takes the segment at {@code at}, and its neighbours where the input has them. */
    void take(Samples in, int at, int blocks) {
        int inputs = (blocks + 2) * block * factor + 2 * reach;
        if (padded.capacity() < inputs) {
            padded = new Samples(inputs);
            stream = new Samples(blocks * block + 2 * margin);
        }
        int from = Math.max(0, at - block * factor);
        int to = Math.min(in.capacity(), at + (blocks + 1) * block * factor);
        int first = from - at + block * factor + reach;
        padded.clear(0, first);
        in.copyTo(from, padded, first, to - from);
        padded.clear(first + to - from, inputs - first - (to - from));
        for (int b = -1; b <= blocks; b++) {
            decimator.filter(padded, (b + 1) * block * factor, stream, margin + b * block, block);
        }
        stream.clear(margin + (blocks + 1) * block, margin - block);
    }

    /** Writes the samples from this offset in the segment, under a taper. */
    void window(int offset, float[] taper, Samples out) {
        Arithmetic.weight(stream, margin + offset, taper, 0, out, 0, taper.length);
    }

    /** Ones between two raised cosines of this length. */
    static float[] taper(int size, int length) {
        float[] taper = new float[size];
        Arrays.fill(taper, 1);
        float[] rise = Windows.rise(length);
        for (int n = 0; n < length; n++) {
            taper[n] = rise[n];
            taper[size - 1 - n] = rise[n];
        }
        return taper;
    }
}
