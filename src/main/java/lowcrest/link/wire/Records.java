package lowcrest.link.wire;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import lowcrest.coding.bits.BigEndian;
import lowcrest.link.DatagramSource;

/**
 * A frame's payload is a run of records. Types that a receiver does not know are skipped.
 *
 * <pre>
 *   type (1) | length of the body (2) | body
 *   2 feedback            see Feedback and ExcerptMessage
 *   3  a datagram              number (4) | bytes, whitened
 *   4  a greeting              see Greeting
 *   5  a call                  number (4) | session (4) and bytes, whitened
 *   6  a session's datagram    the same
 *   7  a one-way datagram      the same, with the name of the contents in place of a session
 * 16 a notice              see Notice
 * 17 a tag                 see Tags
 * </pre>
 *
 * Datagrams are whitened because HARQ knows a repeat by its likeness to the frame that failed, and two different frames of
 * text or of zeros would be alike too.
 */
public final class Records {
    /** What a frame spends on each datagram besides its bytes. */
    public static final int DATAGRAM_OVERHEAD = 7;

    public static final int HEAD = 3;
    private static final int NUMBER = 4;

    public static final int FEEDBACK = 2;
    public static final int DATAGRAM = 3;
    public static final int GREETING = 4;
    public static final int CALL = 5;
    public static final int IN_SESSION = 6;
    public static final int ONE_WAY = 7;
    public static final int NOTICE = 16;
    public static final int TAG = 17;

    /** Borrows the bytes of a numbered record. */
    public interface Reader {
        /** False if the record is another link's. */
        boolean take(int type, int number, byte[] data, int at, int length);
    }

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private Records() {}

    /** Returns the position after the record. */
    public static int putNumbered(int type, byte[] payload, int at, int number, byte[] data, int from, int length) {
        payload[at] = (byte) type;
        BigEndian.write(payload, at + 1, 2, NUMBER + length);
        BigEndian.write(payload, at + HEAD, NUMBER, number);
        System.arraycopy(data, from, payload, at + DATAGRAM_OVERHEAD, length);
        whiten(number, payload, at + DATAGRAM_OVERHEAD, length);
        return at + DATAGRAM_OVERHEAD + length;
    }

    /** Returns the position after the record. */
    public static int put(int type, byte[] payload, int at, byte[] body, int length) {
        System.arraycopy(body, 0, payload, open(type, payload, at, length), length);
        return at + HEAD + length;
    }

    /** Starts a record whose body will have this length, and returns where that goes. */
    public static int open(int type, byte[] payload, int at, int length) {
        payload[at] = (byte) type;
        BigEndian.write(payload, at + 1, 2, length);
        return at + HEAD;
    }

    /** Returns the bytes of the record that ends the payload, if it is of this type; otherwise 0. */
    public static int lastBytes(int type, byte[] payload, int length) {
        for (int at = 0; at + HEAD <= length; ) {
            int next = at + HEAD + (int) BigEndian.read(payload, at + 1, 2);
            if (next == length && payload[at] == type) {
                return next - at;
            }
            at = next;
        }
        return 0;
    }

    /** Copies the body of the first record of this type, and returns its length; 0 if there is none, or it does not fit. */
    public static int take(int type, byte[] payload, int length, byte[] body) {
        for (int at = 0; at + HEAD <= length; ) {
            int bytes = (int) BigEndian.read(payload, at + 1, 2);
            if (payload[at] == type && at + HEAD + bytes <= length && bytes <= body.length) {
                System.arraycopy(payload, at + HEAD, body, 0, bytes);
                return bytes;
            }
            at += HEAD + bytes;
        }
        return 0;
    }

    /**
     * Passes on the numbered records, up to the first that does not fit, and returns whether any was taken. It undoes their
     * whitening in place.
     */
    public static boolean read(byte[] payload, int length, Reader reader) {
        boolean taken = false;
        for (int at = 0; at + HEAD <= length; ) {
            int type = payload[at];
            int body = (int) BigEndian.read(payload, at + 1, 2);
            int bytes = body - NUMBER;
            if (at + HEAD + body > length) {
                break;
            } else if ((type == DATAGRAM || (type >= CALL && type <= ONE_WAY))
                    && bytes > 0
                    && bytes <= DatagramSource.MAX_BYTES) {
                int number = (int) BigEndian.read(payload, at + HEAD, NUMBER);
                whiten(number, payload, at + DATAGRAM_OVERHEAD, bytes);
                taken |= reader.take(type, number, payload, at + DATAGRAM_OVERHEAD, bytes);
            }
            at += HEAD + body;
        }
        return taken;
    }

    /** Adds the words of SplitMix64 (Steele, Lea and Flood, 2014), seeded with the datagram's number. */
    private static void whiten(int number, byte[] bytes, int from, int length) {
        long state = Integer.toUnsignedLong(number);
        for (int at = from, end = from + length; at < end; at += Long.BYTES) {
            state += 0x9E3779B97F4A7C15L;
            long word = (state ^ (state >>> 30)) * 0xBF58476D1CE4E5B9L;
            word = (word ^ (word >>> 27)) * 0x94D049BB133111EBL;
            word ^= word >>> 31;
            if (at + Long.BYTES <= end) {
                WORDS.set(bytes, at, (long) WORDS.get(bytes, at) ^ word);
            } else {
                for (int n = at; n < end; n++, word <<= Byte.SIZE) {
                    bytes[n] = (byte) (bytes[n] ^ (word >>> 56));
                }
            }
        }
    }
}
