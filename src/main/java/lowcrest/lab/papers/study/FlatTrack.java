package lowcrest.lab.papers.study;

import java.util.Arrays;
import java.util.function.IntPredicate;
import lowcrest.dsp.Samples;
import lowcrest.waveform.ChannelTrack;

/** A flat channel that is known ideally, and of which a receiver may use only some blocks and subcarriers. */
public final class FlatTrack implements ChannelTrack {
    private final float[] noise;
    private final int blocks;
    private final IntPredicate isUsed;
    private int next;

    /** Describes one segment, of which the receiver uses the first {@code blocks}. */
    public FlatTrack(int subcarriers, double noisePower, int blocks, IntPredicate isUsed) {
        this.blocks = blocks;
        this.isUsed = isUsed;
        noise = new float[subcarriers];
        Arrays.fill(noise, (float) noisePower);
    }

    @Override
    public void nextBlock(Samples response) {
        response.clear(0, noise.length);
        for (int k = 0; k < noise.length && next < blocks; k++) {
            response.re[k] = isUsed.test(k) ? 1 : 0;
        }
        next++;
    }

    @Override
    public float[] noise() {
        return noise;
    }
}
