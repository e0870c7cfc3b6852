package lowcrest.transport.tunnel;

import java.util.Arrays;
import lowcrest.coding.bits.BigEndian;
import lowcrest.link.DatagramSink;
import lowcrest.link.DatagramSource;
import lowcrest.link.wire.Feedback;

/** Puts the link's pieces in order, and finds the datagrams of a {@link Splitter} in them. Its buffers are of fixed size. */
final class Joiner implements DatagramSink {
    /** Takes the datagrams. */
    interface Outlet {
        /** Borrows the bytes. The kind is whatever was heard. */
        void deliver(int kindId, byte[] datagram, int from, int length);
    }

    private static final int SLOT = DatagramSource.MAX_BYTES;

    private final Outlet outlet;
    private final byte[] early = new byte[Feedback.WINDOW * SLOT];
    private final int[] earlyLengths = new int[Feedback.WINDOW];
    private final byte[] current = new byte[Splitter.HEAD + Port.MAX_BYTES];
    private int filled;
    private int next;

    Joiner(Outlet outlet) {
        this.outlet = outlet;
    }

    /** A piece that no sender would make is ignored. */
    @Override
    public void accept(int number, byte[] data, int at, int length) {
        int ahead = number - next;
        if (ahead < 0 || ahead >= Feedback.WINDOW || length > SLOT) {
            return;
        }
        System.arraycopy(data, at, early, slot(number) * SLOT, length);
        earlyLengths[slot(number)] = length;
        for (; earlyLengths[slot(next)] > 0; next++) {
            read(slot(next) * SLOT, earlyLengths[slot(next)]);
            earlyLengths[slot(next)] = 0;
        }
    }

    void restart() {
        Arrays.fill(earlyLengths, 0);
        filled = 0;
        next = 0;
    }

    private void read(int from, int length) {
        for (int at = from; at < from + length; ) {
            int count = Math.min(from + length - at, wanted() - filled);
            System.arraycopy(early, at, current, filled, count);
            at += count;
            filled += count;
            if (filled == wanted()) {
                outlet.deliver(current[0] & 0xFF, current, Splitter.HEAD, filled - Splitter.HEAD);
                filled = 0;
            }
        }
    }

    private int wanted() {
        return Splitter.HEAD + (filled < Splitter.HEAD ? 0 : (int) BigEndian.read(current, 1, 2));
    }

    private static int slot(int number) {
        return Math.floorMod(number, Feedback.WINDOW);
    }
}
