package lowcrest.waveform.awpm;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.Fft;
import lowcrest.waveform.PacketTree;
import lowcrest.waveform.PrecodedWaveform;
import lowcrest.waveform.Precoder;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import org.jspecify.annotations.Nullable;

/**
 * Wavelet packets as a precoder. A leaf of width w takes the DFT of its w symbols, over √w. With one-sided Shannon packets
 * that is all, and each leaf lies wholly on its own subcarriers. Any other basis joins the leaves through a {@link FilterBank}.
 */
public final class PacketPrecoder implements Precoder {
    /** What the parameters say. */
    private enum Told {
        NOTHING,
        BASIS,
        TREE_AND_BASIS
    }

    private final int subcarriers;
    private final PacketTree tree;
    private final Told told;

    /** By log₂ of the width. */
    private final Fft[] transforms;

    private final Correlator sums = new Correlator();
    private int basisCode = Basis.IDEAL.code();
    private @Nullable FilterBank filters;

    private PacketPrecoder(int subcarriers, PacketTree tree, Told told) {
        this.subcarriers = subcarriers;
        this.tree = tree;
        this.told = told;
        transforms = new Fft[Integer.numberOfTrailingZeros(subcarriers) + 1];
        Arrays.setAll(transforms, log2 -> new Fft(1 << log2));
    }

    /** The waveform whose parameters a {@link PacketPlanner} writes. */
    public static Waveform awpm(Profile profile) {
        return create(profile, new PacketTree(profile.subcarriers()), Told.TREE_AND_BASIS);
    }

    /** The waveform that is always one leaf, and has no parameters. */
    public static Waveform singleCarrier(Profile profile) {
        return create(profile, new PacketTree(profile.subcarriers()), Told.NOTHING);
    }

    /** Wavelet-OFDM: only the low-pass branch is split, to the end. */
    public static Waveform wavelets(Profile profile) {
        return create(profile, PacketTree.octaves(profile.subcarriers()), Told.BASIS);
    }

    /** Wavelet packet modulation: every node is split. */
    public static Waveform packets(Profile profile) {
        return create(profile, PacketTree.full(profile.subcarriers()), Told.BASIS);
    }

    private static Waveform create(Profile profile, PacketTree tree, Told told) {
        return new PrecodedWaveform(profile, new PacketPrecoder(profile.subcarriers(), tree, told));
    }

    @Override
    public boolean configure(byte[] parameters, int length) {
        int code = switch (told) {
            case NOTHING -> length == 0 ? basisCode : -1;
            case BASIS -> length == 0 ? Basis.PAPERS.code() : length == 1 ? parameters[0] & 0xFF : -1;
            case TREE_AND_BASIS -> PacketPlanner.read(parameters, length, tree);
        };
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
    public boolean spreadsAlike() {
        return true;
    }

    @Override
    public void spread(Samples block) {
        transformLeaves(block, /* inverse= */ false);
        if (filters != null) {
            filters.join(tree, block, 0, subcarriers);
        }
    }

    @Override
    public void despread(Samples block) {
        if (filters != null) {
            filters.split(tree, block, 0, subcarriers);
        }
        transformLeaves(block, /* inverse= */ true);
    }

    @Override
    public void averageOverSymbols(float[] values) {
        if (filters != null) {
            filters.splitPowers(tree, values, 0, subcarriers);
        }
        for (int at = 0; at < subcarriers; at += tree.widthAt(at)) {
            int width = tree.widthAt(at);
            if (width > 1) {
                Arrays.fill(values, at, at + width, (float) (sums.sum(values, at, width) / width));
            }
        }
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
