package lowcrest.waveform.awpm;

import java.util.Arrays;
import java.util.Objects;
import lowcrest.waveform.Advice;
import lowcrest.waveform.CsiFormat;
import lowcrest.waveform.CsiLevels;
import lowcrest.waveform.PacketTree;
import org.jspecify.annotations.Nullable;

/**
 * AWPM's own feedback: the tree that the receiver has pruned, and then each leaf's SNR as the equaliser will leave it, for
 * choosing the modulation.
 */
public final class TreeFeedback implements CsiFormat {
    private final PacketTree tree;
    private final float[] snr;
    private final byte[] treeBytes;
    private @Nullable TreePruner pruner;

    public TreeFeedback(int subcarriers) {
        tree = new PacketTree(subcarriers);
        snr = new float[subcarriers];
        treeBytes = new byte[subcarriers / 8];
    }

    @Override
    public int id() {
        return 1;
    }

    @Override
    public boolean takeRequest(byte[] parameters, int length) {
        pruner = PacketPlanner.request(parameters, length, tree, pruner);
        return pruner != null;
    }

    @Override
    public int write(float[] gain, float[] noise, byte[] out, int at) {
        for (int k = 0; k < snr.length; k++) {
            snr[k] = gain[k] / noise[k];
        }
        int length = tree.read(treeBytes, 0, Objects.requireNonNull(pruner).prune(snr, treeBytes));
        System.arraycopy(treeBytes, 0, out, at, length);
        for (int first = 0; first < snr.length; first += tree.widthAt(first)) {
            double error = 0;
            for (int k = first; k < first + tree.widthAt(first); k++) {
                error += 1 / (1.0 + snr[k]);
            }
            out[at + length++] = CsiLevels.quantise(tree.widthAt(first) / error - 1);
        }
        return length;
    }

    /** Gives every subcarrier its leaf's SNR. */
    @Override
    public boolean read(byte[] in, int at, int length, float[] subcarrierSnr, Advice advice) {
        int used = tree.read(in, at, length);
        if (used < 0 || used + tree.leaves() != length) {
            return false;
        }
        advice.set(in, at, used);
        for (int first = 0, next = at + used; first < snr.length; first += tree.widthAt(first)) {
            Arrays.fill(subcarrierSnr, first, first + tree.widthAt(first), CsiLevels.ratio(in[next++]));
        }

        return true;
    }
}
