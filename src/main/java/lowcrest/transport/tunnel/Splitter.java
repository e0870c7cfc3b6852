package lowcrest.transport.tunnel;

import java.util.List;
import lowcrest.coding.bits.BigEndian;
import lowcrest.link.wire.Feedback;

/**
 * Joins a tunnel's datagrams into one stream, and cuts that into the link's pieces wherever they are full. So small datagrams share
 * a piece, and a large one needs no frame that could hold it.
 *
 * <pre>
 *   kind of port (1) | length (2) | bytes
 * </pre>
 */
final class Splitter {
    static final int HEAD = 3;

    /** Datagrams of one kind that wait to be sent. */
    record Inlet(Port.Kind kind, DatagramQueue queue) {}

    private final List<Inlet> inlets;
    private final int pieceBytes;
    private final byte[] current = new byte[HEAD + Port.MAX_BYTES];
    /** How many datagrams had been cut whole by the end of each piece that is outstanding. */
    private final long[] wholeAfter = new long[Feedback.WINDOW];

    private int position;
    private int end;
    private int nextInlet;
    private int pieces;
    private int piecesAcknowledged;
    private long begun;

    /** Datagrams that the peer is known to have. */
    volatile long acknowledged;

    /** Datagrams that were on their way when a peer was given up. */
    volatile long abandoned;

    Splitter(List<Inlet> inlets, int pieceBytes) {
        this.inlets = List.copyOf(inlets);
        this.pieceBytes = pieceBytes;
    }

    /** Writes the next piece and returns its length; 0 if nothing waits. */
    int next(byte[] buffer, int at) {
        int length = 0;
        while (length < pieceBytes && (position < end || takeDatagram())) {
            int count = Math.min(pieceBytes - length, end - position);
            System.arraycopy(current, position, buffer, at + length, count);
            position += count;
            length += count;
        }
        if (length > 0) {
            wholeAfter[Math.floorMod(pieces++, wholeAfter.length)] = position < end ? begun - 1 : begun;
        }
        return length;
    }

    /** The peer has every piece before this one. */
    void acknowledge(int piece) {
        if (piece != piecesAcknowledged) {
            piecesAcknowledged = piece;
            // A full window may since have been refilled; the count then catches up at the next call.
            if (pieces - piece < wholeAfter.length) {
                acknowledged = wholeAfter[Math.floorMod(piece - 1, wholeAfter.length)] - abandoned;
            }
        }
    }

    /** Starts a new stream, with the datagrams that still wait. */
    void restart() {

        abandoned = begun - acknowledged;
        position = end;
        pieces = 0;
        piecesAcknowledged = 0;
    }

    /** The inlets take turns. */
    private boolean takeDatagram() {
        for (int n = 0; n < inlets.size(); n++) {
            Inlet inlet = inlets.get(nextInlet);
            nextInlet = (nextInlet + 1) % inlets.size();
            int length = inlet.queue().poll(current, HEAD);
            if (length >= 0) {
                current[0] = (byte) inlet.kind().id;
                BigEndian.write(current, 1, 2, length);
                position = 0;
                end = HEAD + length;
                begun++;
                return true;
            }
        }
        return false;
    }
}
