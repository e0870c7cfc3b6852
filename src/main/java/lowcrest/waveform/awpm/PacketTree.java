package lowcrest.waveform.awpm;

import lowcrest.coding.BigEndian;

/**
 * A division of the subcarriers into leaves: aligned runs whose widths are powers of two. On the air it is one bit for each
 * node wider than 1, depth first and lower half first, 1 for a split; zeros fill the last byte.
 */
public final class PacketTree {
    private final int subcarriers;
    private final int[] widths;
    private int leaves = 1;

    /** Starts as a single leaf. */
    public PacketTree(int subcarriers) {
        this.subcarriers = subcarriers;
        widths = new int[subcarriers];
        widths[0] = subcarriers;
    }

    public int leaves() {
        return leaves;
    }

    /** Leaves count from the lowest frequency. */
    public int width(int leaf) {
        return widths[leaf];
    }

    /** Reads a tree; if the bytes are not exactly one, returns false and leaves a single leaf. */
    public boolean read(byte[] bytes, int length) {
        leaves = 0;
        int bit = 0;
        for (int at = 0; at < subcarriers; at += widths[leaves++]) {
            int width = widestAt(at, subcarriers);
            while (width > 1 && bit++ < 8 * length && BigEndian.bit(bytes, bit - 1) == 1) {
                width /= 2;
            }
            widths[leaves] = width;
        }
        if ((bit + 7) / 8 != length) {
            leaves = 1;
            widths[0] = subcarriers;
            return false;
        }
        return true;
    }

    /** The node that a depth-first walk visits next, once it has covered the subcarriers below {@code at}. */
    static int widestAt(int at, int subcarriers) {
        return Integer.lowestOneBit(at | subcarriers);
    }
}
