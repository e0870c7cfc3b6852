package lowcrest.link.arq;

import java.util.function.LongConsumer;
import lowcrest.link.DatagramSource;
import lowcrest.link.wire.Feedback;
import lowcrest.link.wire.Records;

/**
 * The datagrams that have been taken from the source and not yet acknowledged. One is sent again only when a feedback message shows
 * that the receiver has heard its frame, or a later one, and does not have it, or when the link is too weak for one sending to do; never on a timer.
 */
public final class SendWindow {
    private static final int MASK = Feedback.WINDOW - 1;

    private final DatagramSource source;
    private final int recordType;
    private final byte[] store = new byte[Feedback.WINDOW * DatagramSource.MAX_BYTES];
    private final int[] lengths = new int[Feedback.WINDOW];
    private final boolean[] acknowledged = new boolean[Feedback.WINDOW];
    /** The frame that last carried each, or {@link #UNSENT}. */
    private final long[] carriers = new long[Feedback.WINDOW];

    private static final long UNSENT = Long.MAX_VALUE;

    /** The frame in which each was last lost; −1 if it never was. */
    private final long[] losers = new long[Feedback.WINDOW];

    private long acknowledgedBytes;

    private int oldest;
    private int end;
    /** No datagram before this waits to be sent. */
    private int firstUnsent;

    public SendWindow(DatagramSource source, int recordType) {
        this.source = source;
        this.recordType = recordType;
    }

    /** Drops everything, and numbers from 0 again. */
    public void clear() {
        oldest = 0;
        end = 0;
        firstUnsent = 0;
    }

    public boolean isEmpty() {
        return oldest == end;
    }

    public int oldest() {
        return oldest;
    }

    public boolean sourceEnded() {
        return source.ended();
    }

    /** The length of the datagram that is due next, the oldest lost one first; 0 if none is. */
    public int dueBytes() {
        while (firstUnsent != end && (acknowledged[firstUnsent & MASK] || carriers[firstUnsent & MASK] != UNSENT)) {
            firstUnsent++;
        }
        if (firstUnsent == end) {
            int slot = end & MASK;
            int length = end - oldest == Feedback.WINDOW ? 0 : source.next(store, slot * DatagramSource.MAX_BYTES);
            if (length == 0) {
                return 0;
            }
            lengths[slot] = length;
            acknowledged[slot] = false;
            carriers[slot] = UNSENT;
            losers[slot] = -1;
            end++;
        }
        return lengths[firstUnsent & MASK];
    }

    /** Puts the datagram that {@link #dueBytes} spoke of in a frame's payload, and returns the position after it. */
    public int sendDue(long frame, byte[] payload, int at) {
        return send(firstUnsent, frame, payload, at);
    }

    /** The frame in which that datagram was last lost; −1 if it is new. */
    public long dueLoser() {
        return losers[firstUnsent & MASK];
    }

    /** Whether all of that frame's payload, of so many bytes, still waits to be sent again. */
    public boolean waitsWhole(int payloadBytes) {
        int bytes = 0;
        for (int number = firstUnsent; number != end && bytes < payloadBytes; number++) {
            bytes += waitsFrom(number, dueLoser()) ? Records.DATAGRAM_OVERHEAD + lengths[number & MASK] : 0;
        }
        return bytes == payloadBytes;
    }

    /** Writes that payload again, just as it was: datagrams always go in the order of their numbers. */
    public void sendWhole(long frame, byte[] payload, int payloadBytes) {
        for (int number = firstUnsent, at = 0; at < payloadBytes; number++) {
            at = waitsFrom(number, dueLoser()) ? send(number, frame, payload, at) : at;
        }
    }

    public long acknowledgedBytes() {
        return acknowledgedBytes;
    }

    private boolean waitsFrom(int number, long loser) {
        int slot = number & MASK;
        return losers[slot] == loser && carriers[slot] == UNSENT && !acknowledged[slot];
    }

    private int send(int number, long frame, byte[] payload, int at) {
        int slot = number & MASK;
        carriers[slot] = frame;
        return Records.putNumbered(
                recordType, payload, at, number, store, slot * DatagramSource.MAX_BYTES, lengths[slot]);
    }

    /** Takes every datagram that has been sent and not acknowledged for lost, and tells {@code lostFrames} the frame of each. */
    public void loseAll(LongConsumer lostFrames) {
        for (int number = oldest; number != end; number++) {
            if (!acknowledged[number & MASK] && carriers[number & MASK] != UNSENT) {
                lose(number, lostFrames);
            }
        }
    }

    private void lose(int number, LongConsumer lostFrames) {
        int slot = number & MASK;
        lostFrames.accept(carriers[slot]);
        losers[slot] = carriers[slot];
        carriers[slot] = UNSENT;
        firstUnsent = number - firstUnsent < 0 ? number : firstUnsent;
    }

    /** For a link with no feedback: what has been sent is done with. */
    public void forgetSent() {
        while (oldest != end && carriers[oldest & MASK] != UNSENT) {
            oldest++;
        }
        if (firstUnsent - oldest < 0) {
            firstUnsent = oldest;
        }
    }

    /**
     * Applies a feedback message made after {@code heardFrame}, and returns whether it acknowledged anything new.
     *
     * @param lostFrames told the frame of each datagram found missing
     */
    public boolean apply(Feedback fedBack, long heardFrame, LongConsumer lostFrames) {
        boolean progress = false;
        for (int number = end - 1; number - oldest >= 0; number--) {
            int slot = number & MASK;
            if (acknowledged[slot] || carriers[slot] > heardFrame) {
                continue;
            }
            if (fedBack.acknowledges(number)) {
                acknowledged[slot] = true;
                acknowledgedBytes += lengths[slot];
                progress = true;
            } else {
                lose(number, lostFrames);
            }
        }
        while (oldest != end && acknowledged[oldest & MASK]) {
            oldest++;
        }
        if (firstUnsent - oldest < 0) {
            firstUnsent = oldest;
        }
        return progress;
    }
}
