package lowcrest.waveform;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import lowcrest.coding.bits.BigEndian;

/**
 * A division of the subcarriers into leaves: aligned runs whose widths are powers of two. On the air it is one bit for each
 * node wider than 1, depth first and lower half first, 1 for a split; zeros fill the last byte.
 */
public final class PacketTree {
    /** Each leaf's width, at its first subcarrier. */
    private final int[] widths;

    private int leaves = 1;

    /** Starts as a single leaf. */
    public PacketTree(int subcarriers) {
        widths = new int[subcarriers];
        widths[0] = subcarriers;
    }

    /** Every node split. */
    public static PacketTree full(int subcarriers) {
        PacketTree tree = new PacketTree(subcarriers);
        Arrays.fill(tree.widths, 1);
        tree.leaves = subcarriers;
        return tree;
    }

    /** The wavelet transform's octaves, which shrink toward the carrier from above. */
    public static PacketTree octaves(int subcarriers) {
        PacketTree tree = new PacketTree(subcarriers);
        int half = subcarriers / 2;
        tree.widths[0] = half;
        for (int at = 0; at < half; at += Math.max(1, at)) {
            tree.widths[half + at] = Math.max(1, at);
            tree.leaves++;
        }
        return tree;
    }

    public int leaves() {
        return leaves;
    }

    /** The width of the leaf that starts at this subcarrier. */
    public int widthAt(int subcarrier) {
        return widths[subcarrier];
    }

    /** From the lowest frequency. */
    public List<Integer> widths() {
        return IntStream.iterate(0, at -> at < widths.length, at -> at + widths[at])
                .mapToObj(at -> widths[at])
                .toList();
    }

    /** Reads a tree and returns its length in bytes. If that would pass {@code available}, returns −1 and leaves one leaf. */
    public int read(byte[] bytes, int from, int available) {
        leaves = 0;
        int bits = 0;
        for (int at = 0; at < widths.length; at += widths[at]) {
            int width = widestAt(at, widths.length);
            while (width > 1 && bits++ < 8 * available && BigEndian.bit(bytes, 8 * from + bits - 1) == 1) {
                width /= 2;
            }
            widths[at] = width;
            leaves++;
        }
        if (bits > 8 * available) {
            leaves = 1;
            widths[0] = widths.length;
            return -1;
        }
        return (bits + 7) / 8;
    }

    /** The node that a depth-first walk visits next, once it has covered the subcarriers below {@code at}. */
    public static int widestAt(int at, int subcarriers) {
        return Integer.lowestOneBit(at | subcarriers);
    }
}
