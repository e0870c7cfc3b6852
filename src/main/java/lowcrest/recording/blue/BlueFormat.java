package lowcrest.recording.blue;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.BinarySource;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.FileName;
import lowcrest.recording.format.Format;
import lowcrest.recording.format.Request;

/**
 * MIDAS Blue files of type 1000, which hold one signal. The header has 512 bytes, and the samples may lie in a {@code .det} file.
 *
 * <pre>
 *  0 BLUE    4 the header's byte order    8 the samples'    12 detached    24, 28 the keywords' block and size
 * 32, 40 the samples' start and size, as doubles    48 type    52 format, such as CI    264 x step    272 x unit
 * </pre>
 */
public final class BlueFormat extends Format {
    static final int MAX_KEYWORD_BYTES = 1 << 20;

    private static final int BLOCK_BYTES = 512;
    private static final String BIG_ENDIAN = "IEEE";
    private static final String CENTRE = "RF_FREQ";
    private static final Map<Character, String> TYPES =
            Map.of('B', "cs8", 'I', "cs16", 'L', "cs32", 'F', "cf32", 'D', "cf64");

    /** What a file has whose maker gave it no rate. */
    private static final double DEFAULT_STEP = 1;

    // Codes of units.
    private static final int NO_UNIT = 0;
    private static final int SECONDS = 1;
    private static final int HERTZ = 3;

    public BlueFormat() {
        super("blue", List.of("blue", "cdif"), startsWith("BLUE(EEEI|IEEE){2}"));
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        ByteBuffer header = bytes.at(0, BLOCK_BYTES)
                .order(bytes.text(4, 4).equals(BIG_ENDIAN) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        if (header.limit() < BLOCK_BYTES) {
            throw request.refusal("ends inside its header");
        } else if (header.getInt(48) / 1000 != 1) {
            throw request.refusal("is a Blue file of type " + header.getInt(48)
                    + ", which holds frames or records; save one signal, as type 1000");
        }
        int unit = header.getInt(272);
        if (unit == HERTZ) {
            throw request.spectrum();
        } else if (unit != SECONDS && unit != NO_UNIT) {
            throw request.refusal("has an axis in the Blue unit " + unit + ", not in time");
        }
        double step = header.getDouble(264);
        BinarySource.Layout layout = layout(request, bytes);
        long start = request.count("data_start", header.getDouble(32));
        long size = request.count("data_size", header.getDouble(40));
        boolean detached = header.getInt(12) != 0;
        if (!detached && start < BLOCK_BYTES) {
            throw request.refusal("says that its samples start inside its header; it is damaged");
        }
        double centreHz = centreHz(request, bytes, header);
        return new Contents(
                BinarySource.signal(request, detached ? detachedSamples(request) : bytes, layout, start, size),
                Metadata.ofHeader(rateHz(step), centreHz));
    }

    /** The rate for this time between samples, to 14 digits, so that 0.5 µs is just 2 MS/s; 0 if the file gives none. */
    private static double rateHz(double stepS) {
        double hz = stepS == DEFAULT_STEP ? 0 : Metadata.known(1 / stepS).orElse(0);
        return BigDecimal.valueOf(hz).round(new MathContext(14)).doubleValue();
    }

    /** The format's first letter is C for complex or S for scalar, and its second the type. */
    private static BinarySource.Layout layout(Request request, Bytes bytes) throws IOException {
        String format = bytes.text(52, 2);
        String type = TYPES.get(format.charAt(1));
        if (type == null || "CS".indexOf(format.charAt(0)) < 0) {
            throw request.refusal(
                    "is in the Blue format " + Request.quoted(format) + "; save it as CB, CI, CL, CF or CD");
        }
        Datatype stored = Datatype.named(type + (bytes.text(8, 4).equals(BIG_ENDIAN) ? "_be" : ""))
                .orElseThrow();
        return request.statedLayout(stored, 1, format.charAt(0) == 'C');
    }

    private static Bytes detachedSamples(Request request) throws IOException {
        Optional<Path> file =
                request.path().map(header -> FileName.withEnding(header, "det")).filter(Files::isRegularFile);
        return request.files()
                .open(file.orElseThrow(() -> request.refusal("is a header alone; it needs its .det file beside it")));
    }

    /** A keyword is its whole length (4), its length without the value (2), its name's length (1), a type, the value and the name. */
    private static double centreHz(Request request, Bytes bytes, ByteBuffer header) throws IOException {
        int size = header.getInt(28);
        if (size <= 0) {
            return 0;
        } else if (size > MAX_KEYWORD_BYTES) {
            throw request.refusal("has over " + (MAX_KEYWORD_BYTES >> 20) + " MiB of keywords, the limit");
        } else if (bytes.isPipe()) {
            request.warn("has keywords, which may give its centre and are not read from a pipe");
            return 0;
        }
        ByteBuffer keywords = bytes.at(Integer.toUnsignedLong(header.getInt(24)) * BLOCK_BYTES, size)
                .order(header.order());
        String text = StandardCharsets.ISO_8859_1.decode(keywords.duplicate()).toString();
        for (int at = 0; at + 8 <= keywords.limit(); ) {
            int length = keywords.getInt(at);
            int rest = keywords.getShort(at + 4);
            if (rest < 8 || length < rest || length > keywords.limit() - at) {
                break;
            }
            int valueBytes = length - rest;
            if (keywords.get(at + 6) == CENTRE.length() && text.startsWith(CENTRE, at + 8 + valueBytes)) {
                return switch (text.charAt(at + 7) + "" + valueBytes) {
                    case "D8" -> keywords.getDouble(at + 8);
                    case "F4" -> keywords.getFloat(at + 8);
                    case "X8" -> (double) keywords.getLong(at + 8);
                    case "L4" -> keywords.getInt(at + 8);
                    default ->
                        request.decimal(
                                CENTRE,
                                text.substring(at + 8, at + 8 + valueBytes).replace('\0', ' '));
                };
            }
            at += length;
        }
        return 0;
    }
}
