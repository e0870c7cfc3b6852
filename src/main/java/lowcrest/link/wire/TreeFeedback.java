package lowcrest.link.wire;

import java.util.Arrays;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.waveform.Advice;
import lowcrest.waveform.awpm.PacketTree;
import lowcrest.waveform.awpm.TreePruner;

/**
 * The body of a report that carries AWPM's tree in place of the channel: the tree, and then each leaf's SNR as the equaliser
 * will leave it, for choosing the modulation.
 */
final class TreeFeedback {
    private final PacketTree tree;
    private final float[] snr;
    private final byte[] treeBytes;

    TreeFeedback(int subcarriers) {
        tree = new PacketTree(subcarriers);
        snr = new float[subcarriers];
        treeBytes = new byte[subcarriers / 8];
    }

    /** Returns the body's length. */
    int write(ChannelState state, TreePruner pruner, byte[] out, int at) {
        for (int k = 0; k < snr.length; k++) {
            snr[k] = state.gain[k] / state.noise[k];
        }
        int length = tree.read(treeBytes, 0, pruner.prune(snr, treeBytes));
        System.arraycopy(treeBytes, 0, out, at, length);
        for (int first = 0; first < snr.length; first += tree.widthAt(first)) {
            double error = 0;
            for (int k = first; k < first + tree.widthAt(first); k++) {
                error += 1 / (1.0 + snr[k]);
            }
            out[at + length++] = Feedback.quantise(tree.widthAt(first) / error - 1);
        }
        return length;
    }

    /** Gives every subcarrier its leaf's SNR; false, with nothing changed, if the bytes are not exactly a body. */
    boolean read(byte[] in, int at, int length, ChannelState state, Advice advice) {
        int used = tree.read(in, at, length);
        if (used < 0 || used + tree.leaves() != length) {
            return false;
        }
        advice.set(in, at, used);
        for (int first = 0, next = at + used; first < snr.length; first += tree.widthAt(first)) {
            Arrays.fill(state.gain, first, first + tree.widthAt(first), Feedback.level(in[next++]));
        }
        Arrays.fill(state.noise, 1);
        return true;
    }
}
