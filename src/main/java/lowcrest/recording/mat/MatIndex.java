package lowcrest.recording.mat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lowcrest.recording.Datatype;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Request;
import lowcrest.recording.mat.MatCursor.Element;

/** The numeric arrays and the real scalars of a MAT-file, by name. Those in a struct are named {@code struct.field}. */
final class MatIndex {
    static final int MAX_EXPANDED_BYTES = 512 << 20;
    static final int MAX_VARIABLES = 10_000;

    private static final int HEADER_BYTES = 128;
    private static final int MAX_DEPTH = 4;
    private static final int MAX_NAME_BYTES = 256;
    private static final int MAX_WORD_BYTES = 16;
    private static final int MAX_SIDES = 32;

    private static final int STRUCT = 2;
    private static final int CHARACTERS = 4;
    private static final int DOUBLE = 6;
    private static final int UINT64 = 15;
    private static final int LOGICAL = 0x200;
    static final int COMPLEX = 0x800;

    final Map<String, MatArray> arrays = new LinkedHashMap<>();
    final Map<String, Double> scalars = new LinkedHashMap<>();

    /** The short texts, such as a unit. */
    final Map<String, String> words = new LinkedHashMap<>();

    private final Request request;
    private int variables;

    MatIndex(Request request, Bytes bytes) throws IOException {
        this.request = request;
        String mark = bytes.text(HEADER_BYTES - 2, 2);
        ByteOrder order = mark.equals("MI") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        MatCursor file = new MatCursor(new MatCursor.Variable(request, bytes, /* compressed= */ false, order));
        file.require(mark.equals("MI") || mark.equals("IM"));
        long expanded = 0;
        for (long position = HEADER_BYTES; bytes.reaches(position + 1); ) {
            Element stored = file.element(position, bytes.size());
            position = stored.next();
            if (stored.type() != MatCursor.COMPRESSED) {
                add(file, stored, stored.next(), "", 0);
                continue;
            }
            MatCursor cursor = new MatCursor(new MatCursor.Variable(
                    request, bytes.part(stored.at(), stored.size()), /* compressed= */ true, order));
            Element matrix = cursor.element(0, Bytes.ENDLESS);
            expanded += matrix.size();
            if (expanded > MAX_EXPANDED_BYTES) {
                throw request.refusal("expands to over " + (MAX_EXPANDED_BYTES >> 20)
                        + " MiB, the limit; save it with '-v6', which does not compress, or raw, with fwrite");
            }
            add(cursor, matrix, matrix.next(), "", 0);
        }
    }

    /** A matrix holds its flags, its sides, its name, and then what its class needs. A struct names its fields itself. */
    private void add(MatCursor cursor, Element matrix, long variableEnd, String fieldName, int depth)
            throws IOException {
        if (++variables > MAX_VARIABLES) {
            throw request.refusal(
                    "has over " + MAX_VARIABLES + " variables and fields, the limit; save the samples alone");
        }
        cursor.require(matrix.type() == MatCursor.MATRIX);
        if (matrix.size() == 0) {
            return;
        }
        long end = matrix.at() + matrix.size();
        Element part = cursor.element(matrix.at(), end);
        cursor.require(part.size() == 8);
        int flags = cursor.data(part, 8).getInt();
        int kind = flags & 0xFF;
        if ((flags & LOGICAL) != 0
                || !((kind == STRUCT && depth < MAX_DEPTH)
                        || kind == CHARACTERS
                        || (kind >= DOUBLE && kind <= UINT64))) {
            return;
        }
        part = cursor.element(part.next(), end);
        List<Long> sides = new ArrayList<>();
        for (ByteBuffer stored = cursor.data(part, 4 * MAX_SIDES); stored.remaining() >= 4; ) {
            sides.add(Integer.toUnsignedLong(stored.getInt()));
        }
        double count = sides.stream().mapToDouble(Long::doubleValue).reduce(1, (a, b) -> a * b);
        part = cursor.element(part.next(), end);
        String name = depth > 0 ? fieldName : text(cursor.data(part, MAX_NAME_BYTES));
        boolean complex = (flags & COMPLEX) != 0;
        // MATLAB keeps its objects' data in an array with no name.
        if (name.isEmpty() || (count == 0 && !complex) || (kind == STRUCT && count != 1)) {
            return;
        }
        part = cursor.element(part.next(), end);
        if (kind == STRUCT) {
            addFields(cursor, part, end, variableEnd, name, depth);
            return;
        } else if (kind == CHARACTERS) {
            if (part.size() <= MAX_WORD_BYTES) {
                // In ASCII, UTF-8 and UTF-16 differ only by zeros.
                words.put(
                        name,
                        StandardCharsets.ISO_8859_1
                                .decode(cursor.data(part, MAX_WORD_BYTES))
                                .toString()
                                .replace("\0", ""));
            }
            return;
        }
        cursor.require(part.width() > 0 && (double) part.size() == count * part.width());
        if (count == 1 && !complex) {
            scalars.put(name, part.number(cursor.data(part, 8), 0));
        } else {
            arrays.put(name, new MatArray(cursor.variable, datatype(kind), sides, complex, part, variableEnd));
        }
    }

    /** The length of each name, all the names, and a matrix for each. */
    private void addFields(MatCursor cursor, Element first, long end, long variableEnd, String name, int depth)
            throws IOException {
        cursor.require(first.size() == 4);
        int length = cursor.data(first, 4).getInt();
        cursor.require(length >= 0 && length <= MAX_NAME_BYTES);
        Element part = cursor.element(first.next(), end);
        int fields = length == 0 ? 0 : (int) Math.min(part.size() / length, MAX_VARIABLES);
        ByteBuffer names = cursor.read(part.at(), fields * length);
        for (int n = 0; n < fields; n++) {
            part = cursor.element(part.next(), end);
            add(cursor, part, variableEnd, name + "." + text(names.slice(n * length, length)), depth + 1);
        }
    }

    private static String text(ByteBuffer bytes) {
        return StandardCharsets.UTF_8.decode(bytes).toString().split("\0", 2)[0];
    }

    private static Datatype datatype(int kind) {
        return switch (kind) {
            case 7 -> Datatype.CF32;
            case 8 -> Datatype.CS8;
            case 9 -> Datatype.CU8;
            case 10 -> Datatype.CS16;
            case 11 -> new Datatype(Datatype.Kind.UNSIGNED, 16, false);
            case 12 -> Datatype.CS32;
            default -> Datatype.CF64;
        };
    }
}
