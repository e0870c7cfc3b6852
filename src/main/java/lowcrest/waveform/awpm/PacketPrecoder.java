package lowcrest.waveform.awpm;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Fft;
import lowcrest.dsp.Samples;
import lowcrest.waveform.PrecodedWaveform;
import lowcrest.waveform.Precoder;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;

/**
 * One-sided (Shannon) wavelet packets: a leaf of width w puts the DFT of its w symbols, over √w, on its own subcarriers.
 * Unlike the paper's real filters, which pass +f and −f alike, this keeps every leaf wholly in its band.
 */
public final class PacketPrecoder implements Precoder {
    private final PacketTree tree;
    private final boolean adaptive;
    /** By log₂ of the width. */
    private final Fft[] transforms;

    private final Samples leaf;
    private final Correlator sums = new Correlator();

    private PacketPrecoder(int subcarriers, boolean adaptive) {
        this.adaptive = adaptive;
        tree = new PacketTree(subcarriers);
        leaf = new Samples(subcarriers);
        transforms = new Fft[Integer.numberOfTrailingZeros(subcarriers) + 1];
        Arrays.setAll(transforms, log2 -> new Fft(1 << log2));
    }

    /** The waveform whose parameters are a {@link PacketTree}. */
    public static Waveform awpm(Profile profile) {
        return new PrecodedWaveform(profile, new PacketPrecoder(profile.subcarriers(), /* adaptive= */ true));
    }

    /** The waveform that is always one leaf, and has no parameters. */
    public static Waveform singleCarrier(Profile profile) {
        return new PrecodedWaveform(profile, new PacketPrecoder(profile.subcarriers(), /* adaptive= */ false));
    }

    @Override
    public boolean configure(byte[] parameters, int length) {
        return adaptive ? tree.read(parameters, length) : length == 0;
    }

    @Override
    public void spread(Samples block) {
        transformLeaves(block, /* inverse= */ false);
    }

    @Override
    public void despread(Samples block) {
        transformLeaves(block, /* inverse= */ true);
    }

    @Override
    public void averageOverSymbols(float[] values) {
        for (int n = 0, at = 0; n < tree.leaves(); at += tree.width(n++)) {
            int width = tree.width(n);
            if (width > 1) {
                Arrays.fill(values, at, at + width, (float) (sums.sum(values, at, width) / width));
            }
        }
    }

    private void transformLeaves(Samples block, boolean inverse) {
        for (int n = 0, at = 0; n < tree.leaves(); at += tree.width(n++)) {
            int width = tree.width(n);
            if (width > 1) {
                Fft fft = transforms[Integer.numberOfTrailingZeros(width)];
                block.copyTo(at, leaf, 0, width);
                if (inverse) {
                    fft.inverse(leaf);
                } else {
                    fft.forward(leaf);
                }
                Arithmetic.scale(leaf, 0, (float) (1 / Math.sqrt(width)), block, at, width);
            }
        }
    }
}
