package lowcrest.link;

import lowcrest.coding.BigEndian;

/** Which datagrams have arrived. Numbers wrap, so they are only ever compared by their difference. */
final class ReceiveWindow {
    private static final int MASK = Feedback.WINDOW - 1;

    private final boolean[] arrived = new boolean[Feedback.WINDOW];
    private int firstMissing;
    private int end;

    /** Notes a datagram; false if it was seen before. */
    boolean add(int number) {
        int offset = number - firstMissing;
        if (offset < 0 || (offset < Feedback.WINDOW && arrived[number & MASK])) {
            return false;
        }
        if (offset >= Feedback.WINDOW) {
            // Only a sender that hears no feedback runs this far ahead, and it will not fill the gaps.
            int skipped = offset - MASK;
            for (int n = 0; n < Math.min(skipped, Feedback.WINDOW); n++) {
                arrived[(firstMissing + n) & MASK] = false;
            }
            firstMissing += skipped;
        }
        arrived[number & MASK] = true;
        if (offset >= Feedback.WINDOW || number - end >= 0) {
            end = number + 1;
        }
        while (arrived[firstMissing & MASK]) {
            arrived[firstMissing++ & MASK] = false;
        }
        return true;
    }

    /** Whether taking this datagram would give up on some that are missing. */
    boolean isBeyond(int number) {
        return number - firstMissing >= Feedback.WINDOW;
    }

    void describe(Feedback report) {
        report.firstMissing = firstMissing;
        report.mapBytes = (end - firstMissing + 7) / 8;
        for (int n = 0; n < 8 * report.mapBytes; n++) {
            BigEndian.setBit(report.map, n, arrived[(firstMissing + n) & MASK] ? 1 : 0);
        }
    }
}
