package lowcrest.waveform.awpm;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.Fft;
import lowcrest.waveform.PacketTree;
import lowcrest.waveform.PrecodedWaveform;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import org.jspecify.annotations.Nullable;

/**
 * Wavelet packets as a precoder. A leaf of width w takes the DFT of its w symbols, over √w. With one-sided Shannon packets
 * that is all, and each leaf lies wholly on its own subcarriers. Any other basis joins the leaves through a {@link FilterBank}.
 */
public final class PacketPrecoder extends PrecodedWaveform {

    private final PacketTree tree;
    /** Whether the parameters name only the basis. Otherwise they begin with the tree. */
    private final boolean fixedTree;

    /** By log₂ of the width. */
    private final Fft[] transforms;

    private int basisCode = Basis.IDEAL.code();
    private @Nullable FilterBank filters;

    private PacketPrecoder(Profile profile, PacketTree tree, boolean fixedTree) {
        super(profile, /* spreadsAlike= */ true);
        this.tree = tree;
        this.fixedTree = fixedTree;
        transforms = new Fft[Integer.numberOfTrailingZeros(subcarriers) + 1];
        Arrays.setAll(transforms, log2 -> new Fft(1 << log2));
    }

    /** The waveform whose parameters a {@link PacketPlanner} writes. */
    public static Waveform awpm(Profile profile) {
        return new PacketPrecoder(profile, new PacketTree(profile.subcarriers()), /* fixedTree= */ false);
    }

    /** Returns a single carrier, which is what AWPM is until it is configured: one leaf, of the ideal basis. */
    public static Waveform singleCarrier(Profile profile) {
        return awpm(profile);
    }

    /** Wavelet-OFDM: only the low-pass branch is split, to the end. */
    public static Waveform wavelets(Profile profile) {
        return new PacketPrecoder(profile, PacketTree.octaves(profile.subcarriers()), /* fixedTree= */ true);
    }

    /** Wavelet packet modulation: every node is split. */
    public static Waveform packets(Profile profile) {
        return new PacketPrecoder(profile, PacketTree.full(profile.subcarriers()), /* fixedTree= */ true);
    }

    @Override
    public boolean configure(byte[] parameters, int length) {
        int code = fixedTree
                ? length == 0 ? Basis.PAPERS.code() : length == 1 ? parameters[0] & 0xFF : -1
                : PacketPlanner.read(parameters, length, tree);
        if (code < 0 || !Basis.isCode(code)) {
            return false;
        }
        if (code != basisCode) {
            basisCode = code;
            filters = code == Basis.IDEAL.code() ? null : new FilterBank(Basis.ofCode(code), subcarriers);
        }
        return true;
    }

    @Override
    protected void spread(Samples block) {
        transformLeaves(block, /* inverse= */ false);
        if (filters != null) {
            filters.join(tree, block, 0, subcarriers);
        }
    }

    @Override
    protected void despread(Samples block) {
        if (filters != null) {
            filters.split(tree, block, 0, subcarriers);
        }
        transformLeaves(block, /* inverse= */ true);
    }

    @Override
    protected void averageOverSymbols(float[] values) {
        if (filters != null) {
            filters.splitPowers(tree, values, 0, subcarriers);
        }
        super.averageOverSymbols(values);
    }

    @Override
    public int bandAt(int subcarrier) {
        return tree.widthAt(subcarrier);
    }

    private void transformLeaves(Samples block, boolean inverse) {
        for (int at = 0; at < subcarriers; at += tree.widthAt(at)) {
            int width = tree.widthAt(at);
            if (width > 1) {
                Fft fft = transforms[Integer.numberOfTrailingZeros(width)];
                if (inverse) {
                    fft.inverse(block, at, block, at);
                } else {
                    fft.forward(block, at, block, at);
                }
                Arithmetic.scale(block, at, (float) (1 / Math.sqrt(width)), block, at, width);
            }
        }
    }
}
