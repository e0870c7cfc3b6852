package lowcrest.link.arq;

import java.util.Arrays;
import lowcrest.coding.bits.BigEndian;
import lowcrest.link.wire.Feedback;

/** Which datagrams have arrived. Numbers wrap, so they are only ever compared by their difference. */
public final class ReceiveWindow {
    private static final int MASK = Feedback.WINDOW - 1;

    private final boolean[] arrived = new boolean[Feedback.WINDOW];
    private int firstMissing;
    private int end;

    /** False if this datagram was seen before, or is further ahead than a sender that hears feedback can be. */
    boolean awaits(int number) {
        int offset = number - firstMissing;
        return offset >= 0 && offset < Feedback.WINDOW && !arrived[number & MASK];
    }

    /** Notes a datagram, if it {@link #awaits} it. So nothing is ever acknowledged that has not arrived. */
    public boolean add(int number) {
        if (!awaits(number)) {
            return false;
        }
        arrived[number & MASK] = true;
        if (number - end >= 0) {
            end = number + 1;
        }
        while (arrived[firstMissing & MASK]) {
            arrived[firstMissing++ & MASK] = false;
        }
        return true;
    }

    void clear() {
        Arrays.fill(arrived, false);
        firstMissing = 0;
        end = 0;
    }

    public void describe(Feedback fedBack) {
        fedBack.firstMissing = firstMissing;
        fedBack.mapBytes = (end - firstMissing + 7) / 8;
        for (int n = 0; n < 8 * fedBack.mapBytes; n++) {
            BigEndian.setBit(fedBack.map, n, arrived[(firstMissing + n) & MASK] ? 1 : 0);
        }
    }
}
