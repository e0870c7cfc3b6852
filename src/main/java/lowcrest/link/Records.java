package lowcrest.link;

import lowcrest.coding.BigEndian;

/**
 * A frame's payload is a run of records. Types that a receiver does not know are skipped.
 *
 * <pre>
 *   type (1) | length of the body (2) | body
 *   type 1, a datagram:  number (4) | bytes
 *   type 2, a report:    see {@link Feedback}; the first record of a reply
 * </pre>
 */
public final class Records {
    /** What a frame spends on each datagram besides its bytes. */
    public static final int DATAGRAM_OVERHEAD = 7;

    static final int HEAD = 3;
    private static final int NUMBER = 4;
    private static final int DATAGRAM = 1;
    private static final int REPORT = 2;

    private Records() {}

    /** Returns the position after the record. */
    static int putDatagram(byte[] payload, int at, int number, byte[] data, int from, int length) {
        payload[at] = DATAGRAM;
        BigEndian.write(payload, at + 1, 2, NUMBER + length);
        BigEndian.write(payload, at + HEAD, NUMBER, number);
        System.arraycopy(data, from, payload, at + DATAGRAM_OVERHEAD, length);
        return at + DATAGRAM_OVERHEAD + length;
    }

    /** Returns the payload's length. */
    static int putFeedback(byte[] payload, byte[] report, int length) {
        payload[0] = REPORT;
        BigEndian.write(payload, 1, 2, length);
        System.arraycopy(report, 0, payload, HEAD, length);
        return HEAD + length;
    }

    /** Returns the report's length; 0 if the payload does not begin with one. */
    static int takeFeedback(byte[] payload, int length, byte[] report) {
        int body = (int) BigEndian.read(payload, 1, 2);
        if (payload[0] != REPORT || HEAD + body > length) {
            return 0;
        }
        System.arraycopy(payload, HEAD, report, 0, body);
        return body;
    }

    /** Passes on the datagrams, up to the first record that does not fit. */
    static void readDatagrams(byte[] payload, int length, DatagramSink sink) {
        for (int at = 0; at + HEAD <= length; ) {
            int body = (int) BigEndian.read(payload, at + 1, 2);
            if (at + HEAD + body > length) {
                return;
            }
            if (payload[at] == DATAGRAM && body > NUMBER) {
                sink.accept(
                        (int) BigEndian.read(payload, at + HEAD, NUMBER),
                        payload,
                        at + DATAGRAM_OVERHEAD,
                        body - NUMBER);
            }
            at += HEAD + body;
        }
    }
}
