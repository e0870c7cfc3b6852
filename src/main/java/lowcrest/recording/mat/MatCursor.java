package lowcrest.recording.mat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Request;

/**
 * Reads forward through one variable of a MAT-file, compressed or not. An element is a type, a size and data padded to 8 bytes;
 * one of up to 4 bytes may share its 8 with both ("MAT-File Format", MathWorks).
 */
final class MatCursor {
    /** An element whose data start at {@code at}. The next one starts at {@code next}. */
    record Element(int type, long at, long size, long next) {
        /** Of one number; 0 if it holds none. */
        int width() {
            return switch (type) {
                case 1, 2 -> 1;
                case 3, 4 -> 2;
                case 5, 6, 7 -> 4;
                case 9, 12, 13 -> 8;
                default -> 0;
            };
        }

        /** An array may be stored in a narrower type than its class. */
        double number(ByteBuffer bytes, int index) {
            return switch (type) {
                case 1 -> bytes.get(index);
                case 2 -> Byte.toUnsignedInt(bytes.get(index));
                case 3 -> bytes.getShort(index);
                case 4 -> Short.toUnsignedInt(bytes.getShort(index));
                case 5 -> bytes.getInt(index);
                case 6 -> (double) Integer.toUnsignedLong(bytes.getInt(index));
                case 7 -> bytes.getFloat(index);
                case 9 -> bytes.getDouble(index);
                default -> (double) bytes.getLong(index) + (type == 13 && bytes.getLong(index) < 0 ? 0x1p64 : 0);
            };
        }
    }

    /** Where a variable is stored, and how. One that is not compressed is read in place, from the whole file. */
    record Variable(Request request, Bytes stored, boolean compressed, ByteOrder order) {}

    static final int MATRIX = 14;
    static final int COMPRESSED = 15;

    final Variable variable;

    private final Bytes bytes;

    MatCursor(Variable variable) {
        this.variable = variable;
        bytes = variable.compressed ? new InflatedBytes(variable.stored) : variable.stored;
    }

    /** The element at this position, which must end by {@code end}. */
    Element element(long position, long end) throws IOException {
        int word = read(position, 4).getInt();
        boolean small = word >>> 16 != 0;
        long size = small
                ? word >>> 16
                : Integer.toUnsignedLong(read(position + 4, 4).getInt());
        long at = position + (small ? 4 : 8);
        require(at + size <= end && !(small && size > 4));
        int type = word & 0xFFFF;
        return new Element(
                type, at, size, type == COMPRESSED ? at + size : position + (at - position + size + 7) / 8 * 8);
    }

    /** All of an element that must have at most so many bytes. */
    ByteBuffer data(Element element, int mostBytes) throws IOException {
        require(element.size <= mostBytes);
        return read(element.at, (int) element.size);
    }

    ByteBuffer read(long position, int count) throws IOException {
        return fill(ByteBuffer.allocate(count), position);
    }

    /** Fills the buffer to its limit. */
    ByteBuffer fill(ByteBuffer buffer, long position) throws IOException {
        bytes.fill(buffer, position);
        require(!buffer.hasRemaining());
        return buffer.flip().order(variable.order);
    }

    /** A compressed variable's checksum lies at its end. */
    void checkEnd(long end) throws IOException {
        require(!(bytes instanceof InflatedBytes inflated) || inflated.endsBy(end));
    }

    void require(boolean sound) {
        if (!sound) {
            throw variable.request.refusal(
                    "is cut short or damaged, and a MAT-file cannot be read in part; save it again");
        }
    }
}
