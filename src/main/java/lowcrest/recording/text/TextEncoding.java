package lowcrest.recording.text;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Tells the encodings that editors and spreadsheets save text in: UTF-8, UTF-16 with or without its mark, and Latin-1. */
public final class TextEncoding {
    private TextEncoding() {}

    /** A whole file's text, without its byte-order marks and DOS's end mark. */
    public static String decode(byte[] bytes) {
        return new String(bytes, of(bytes)).replaceFirst("^\uFEFF+", "").replace("\u001a", "");
    }

    /** From a file's first bytes, which may end inside a character. */
    static Charset of(byte[] head) {
        if (head.length >= 2) {
            if ((head[0] == (byte) 0xFF && head[1] == (byte) 0xFE) || (head[0] != 0 && head[1] == 0)) {
                return StandardCharsets.UTF_16LE;
            } else if ((head[0] == (byte) 0xFE && head[1] == (byte) 0xFF) || (head[0] == 0 && head[1] != 0)) {
                return StandardCharsets.UTF_16BE;
            }
        }
        boolean malformed = StandardCharsets.UTF_8
                .newDecoder()
                .decode(ByteBuffer.wrap(head), CharBuffer.allocate(head.length), /* endOfInput= */ false)
                .isError();
        return malformed ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8;
    }
}
