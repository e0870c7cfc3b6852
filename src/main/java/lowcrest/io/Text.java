package lowcrest.io;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BOMInputStream;

/** Bytes as text: what their byte-order mark says, or else UTF-8. Malformed bytes become {@link #MALFORMED}. */
public final class Text {
    public static final String MALFORMED = "\uFFFD";

    private Text() {}

    static Reader reader(InputStream bytes) throws IOException {
        BOMInputStream in = BOMInputStream.builder()
                .setInputStream(bytes)
                .setByteOrderMarks(ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
                .get();
        return new InputStreamReader(in, in.hasBOM() ? in.getBOMCharsetName() : "UTF-8");
    }

    public static String of(byte[] bytes) throws IOException {
        return IOUtils.toString(reader(new ByteArrayInputStream(bytes)));
    }
}
