package lowcrest.recording.grmeta;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Request;

/**
 * The header of one segment: a serialised PMT dictionary of 149 bytes, and a second one of stream tags. An entry is the byte for a
 * pair, its key as a symbol, the byte for its value's type, and the value, big-endian. So a value can be found by its key alone.
 *
 * @param length of both dictionaries
 * @param dataBytes 0 in a segment that was never finished
 * @param seconds with {@code fraction}, the time of the first sample
 */
record SegmentHeader(
        int length,
        long dataBytes,
        Item item,
        double rateHz,
        OptionalDouble frequencyHz,
        long seconds,
        double fraction) {
    /** What the stream's items are. {@code type} is one of GNU Radio's {@code gr_file_types}. */
    record Item(int type, long bytes, boolean complex) {}

    static final int MAX_BYTES = 1 << 20;

    private static final int FIXED_BYTES = 149;

    // PMT's codes.
    private static final int TRUE = 0;
    private static final int INT32 = 3;
    private static final int DOUBLE = 4;
    private static final int UINT64 = 11;
    private static final int TUPLE = 12;
    private static final int INT64 = 13;

    /** Whether a header starts here. */
    static boolean isAt(Bytes bytes, long position) throws IOException {
        String text = bytes.text(position, FIXED_BYTES);
        return text.length() == FIXED_BYTES
                && text.startsWith("\7\2\0", 1)
                && text.contains(key("strt"))
                && text.contains(key("rx_rate"));
    }

    /** Empty if there is none here, or it is damaged. */
    static Optional<SegmentHeader> read(Request request, Bytes bytes, long position) throws IOException {
        if (!isAt(bytes, position)) {
            return Optional.empty();
        }
        String fixed = bytes.text(position, FIXED_BYTES);
        double length = number(fixed, "strt");
        double dataBytes = number(fixed, "bytes");
        double itemBytes = number(fixed, "size");
        if (length > MAX_BYTES) {
            throw request.refusal("has a header of over " + (MAX_BYTES >> 20) + " MiB, the limit; it is damaged");
        } else if (!(length >= FIXED_BYTES
                && dataBytes >= 0
                && dataBytes < 0x1p53
                && itemBytes >= 1
                && number(fixed, "type") >= 0)) {
            return Optional.empty();
        }
        String tags = bytes.text(position + FIXED_BYTES, (int) length - FIXED_BYTES);
        ByteBuffer complex = value(fixed, "cplx");
        // A tuple of two: its length, then whole seconds and their fraction, each after its type.
        ByteBuffer time = value(fixed, "rx_time");
        boolean timed = time.limit() >= 23 && time.get(0) == TUPLE;
        return Optional.of(new SegmentHeader(
                (int) length,
                (long) dataBytes,
                new Item(
                        (int) number(fixed, "type"),
                        (long) itemBytes,
                        complex.hasRemaining() && complex.get(0) == TRUE),
                Metadata.known(number(fixed, "rx_rate")).orElse(0),
                Metadata.known(number(tags, "rx_freq")),
                timed ? time.getLong(6) : 0,
                timed ? time.getDouble(15) : 0));
    }

    double secondsSince(SegmentHeader earlier) {
        return (double) (seconds - earlier.seconds) + (fraction - earlier.fraction);
    }

    private static String key(String name) {
        return "\7\2\0" + (char) name.length() + name;
    }

    /** The bytes from a key's value on; none if it is not there. */
    private static ByteBuffer value(String dictionary, String name) {
        int at = dictionary.indexOf(key(name));
        String rest = at < 0 ? "" : dictionary.substring(at + key(name).length());
        return ByteBuffer.wrap(rest.getBytes(StandardCharsets.ISO_8859_1));
    }

    /** NaN if there is none. */
    private static double number(String dictionary, String name) {
        ByteBuffer value = value(dictionary, name);
        if (value.limit() >= 5 && value.get(0) == INT32) {
            return value.getInt(1);
        }
        return switch (value.limit() >= 9 ? value.get(0) : -1) {
            case DOUBLE -> value.getDouble(1);
            case UINT64, INT64 -> (double) value.getLong(1);
            default -> Double.NaN;
        };
    }
}
