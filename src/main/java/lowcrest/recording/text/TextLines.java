package lowcrest.recording.text;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Request;
import org.jspecify.annotations.Nullable;

/** A text file's lines, in any encoding and with any line ends. A very long line comes in pieces, cut between cells. */
final class TextLines {
    static final int PIECE = 1 << 13;

    private final Request request;
    private final Reader reader;
    private final char separator;
    private final char[] buffer = new char[1 << 14];
    private final StringBuilder line = new StringBuilder();
    private int position;
    private int limit;
    private boolean afterReturn;
    private boolean unfinished;
    private long number;

    /** @param separator where a long line may be cut; 0 for anywhere */
    TextLines(Request request, Bytes bytes, char separator) throws IOException {
        this.request = request;
        this.separator = separator;
        reader = new InputStreamReader(new Bytes.Stream(bytes, 0), TextEncoding.of(bytes.array(0, 1 << 16)));
    }

    /** That of the line last returned, from 1. */
    long number() {
        return number;
    }

    /** Whether more of that line is to come. */
    boolean isUnfinished() {
        return unfinished;
    }

    @Nullable
    String next() throws IOException {
        number += unfinished ? 0 : 1;
        unfinished = false;
        line.setLength(0);
        while (position < limit || refill()) {
            char c = buffer[position++];
            boolean secondHalf = afterReturn && c == '\n';
            afterReturn = c == '\r';
            if (secondHalf || c == '\uFEFF' || c == '\u001a' || c == '\u200B') {
                continue;
            } else if (c == '\n' || c == '\r') {
                return line.toString();
            } else if (line.length() >= PIECE && isCut(c)) {
                unfinished = true;
                return line.toString();
            } else if (line.length() >= 2 * PIECE) {
                throw request.refusal("has a cell of thousands of characters on line " + number + "; is it text?");
            }
            line.append(c < 0x80 ? c : plain(c));
        }
        return line.isEmpty() ? null : line.toString();
    }

    /** No-break spaces, the minus sign and full-width forms, as ASCII. */
    private static char plain(char c) {
        if (c >= '\uFF01' && c <= '\uFF5E') {
            return (char) (c - '\uFF01' + '!');
        }
        return c == '\u00A0' || c == '\u202F' ? ' ' : c == '\u2212' ? '-' : c;
    }

    /** A space may also stand inside a complex number, which is whole only after its i, j or bracket. */
    private boolean isCut(char c) {
        if (separator != ' ') {
            return separator == 0 || c == separator;
        }
        boolean whole = "ijIJ)".indexOf(line.charAt(line.length() - 1)) >= 0;
        return c == ' ' && (whole || line.length() >= PIECE + 200);
    }

    private boolean refill() throws IOException {
        position = 0;
        limit = Math.max(0, reader.read(buffer));
        return limit > 0;
    }
}
