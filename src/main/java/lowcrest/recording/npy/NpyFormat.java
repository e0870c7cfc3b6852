package lowcrest.recording.npy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lowcrest.dsp.Samples;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.SampleSource;
import lowcrest.recording.format.ArrayShape;
import lowcrest.recording.format.Axis;
import lowcrest.recording.format.BinarySink;
import lowcrest.recording.format.BinarySource;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Codec;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.Extents;
import lowcrest.recording.format.FormatWriter;
import lowcrest.recording.format.Request;
import lowcrest.recording.format.WritableFormat;
import org.jspecify.annotations.Nullable;

/** NumPy's format: a signature, a version, the length of a Python dictionary, the dictionary, and the array. */
public final class NpyFormat extends WritableFormat {
    static final String SIGNATURE = "\u0093NUMPY";

    private static final int MAX_HEADER_BYTES = 1 << 16;
    private static final int WRITTEN_HEADER_BYTES = 128;
    private static final Pattern TYPE = Pattern.compile("([<>|=]?)(c8|c16|f4|f8|[iu][124])");

    public NpyFormat() {
        super("npy", List.of("npy"), startsWith(SIGNATURE), "cf32", "cf64");
    }

    @Override
    public FormatWriter open(Path name, List<FileChannel> files, Datatype stored, Metadata metadata)
            throws IOException {
        FileChannel file = files.get(0);
        BinarySink.append(file, header(stored, 0));
        return new BinarySink(file, stored) {
            @Override
            public void update(Metadata latest) throws IOException {
                overwrite(file, 0, header(type, samples));
            }
        };
    }

    /** The header of a vector of complex floats. Its length does not depend on their number, so it can be written again in place. */
    private static ByteBuffer header(Datatype type, long samples) {
        int length = WRITTEN_HEADER_BYTES - 10;
        String fields =
                "{'descr': '<c" + type.sampleBytes() + "', 'fortran_order': False, 'shape': (" + samples + ",), }";
        return ByteBuffer.allocate(WRITTEN_HEADER_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((SIGNATURE + "\1\0").getBytes(StandardCharsets.ISO_8859_1))
                .putShort((short) length)
                .put((fields + " ".repeat(length - 1 - fields.length()) + "\n").getBytes(StandardCharsets.ISO_8859_1))
                .flip();
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        ByteBuffer start = bytes.at(0, 12);
        boolean first = start.limit() == 12 && start.get(6) == 1;
        int length = start.limit() < 12 ? 0 : first ? Short.toUnsignedInt(start.getShort(8)) : start.getInt(8);
        if (length < 0 || length > MAX_HEADER_BYTES) {
            throw request.refusal(
                    "has a header of over " + (MAX_HEADER_BYTES >> 10) + " KiB, the limit; it is damaged");
        }
        String fields = bytes.text(first ? 10 : 12, length);
        long offset = (first ? 10L : 12L) + length;

        String description = field(request, fields, "descr", "['\"]?([^'\"]*)");
        Matcher element = TYPE.matcher(description);
        if (!element.matches()) {
            throw request.refusal("holds "
                    + (description.contains("O")
                            ? "Python objects"
                            : description.startsWith("[") ? "records" : "the type " + Request.quoted(description))
                    + "; save the samples with .astype(np.complex64)");
        }
        char letter = element.group(2).charAt(0);
        boolean complex = letter == 'c';
        int elementBytes = Integer.parseInt(element.group(2).substring(1));
        Datatype stored = Datatype.named("c" + (complex ? 'f' : letter) + elementBytes * (complex ? 4 : 8)
                        + (element.group(1).equals(">") ? "_be" : ""))
                .orElseThrow();
        Datatype type = request.type().orElse(stored);
        if (type.bits() != stored.bits()) {
            throw request.refusal(
                    "holds " + stored.label() + ", which cannot be read as " + type.label() + "; leave out `format`");
        }
        long[] sides = Pattern.compile("\\d+")
                .matcher(field(request, fields, "shape", "\\(((?:\\s*\\d{1,14}L?\\s*(?:,|(?=\\)))){0,32})\\s*\\)"))
                .results()
                .mapToLong(side -> Long.parseLong(side.group()))
                .toArray();
        boolean fortran =
                field(request, fields, "fortran_order", "(True|False)").equals("True");
        ArrayShape shape = ArrayShape.of(request, sides, complex, fortran);

        if (shape.toQ() > 1) {
            return Contents.bare(Axis.refuse(request, planes(request, bytes, type, offset, shape)));
        }
        int stride = (int) shape.step() * elementBytes;
        long within = shape.first() % shape.step();
        Extents.Extent extent =
                new Extents.Extent(offset + (shape.first() - within) * elementBytes, shape.samples() * stride);
        long elements = Arrays.stream(sides).reduce(1, (a, b) -> a * b);
        long end = extent.offset() + extent.length();
        boolean last = end == offset + elements * elementBytes;
        BinarySource.Layout layout = new BinarySource.Layout(type, stride, (int) within * elementBytes);
        // A complex vector is what a recorder appends to.
        boolean growing = complex && sides.length == 1;
        Extents rest = () -> beyond(request, bytes, end, last, growing);
        Contents.Signal signal = BinarySource.signal(request, bytes, layout, () -> Extents.inTurn(() -> extent, rest));
        return Contents.bare(complex ? signal : Axis.refuse(request, signal));
    }

    private static String field(Request request, String fields, String key, String value) {
        Matcher found =
                Pattern.compile("['\"]" + key + "['\"]\\s*:\\s*" + value).matcher(fields);
        if (!found.find()) {
            throw request.refusal("has no readable '" + key + "' in its header; it is cut short or damaged");
        }
        return found.group(1);
    }

    /** All of I, and then all of Q. */
    private static Contents.Signal planes(Request request, Bytes bytes, Datatype type, long offset, ArrayShape shape) {
        if (bytes.isPipe()) {
            throw request.refusal("holds all of I and then all of Q, which cannot be read as a stream; name its file");
        }
        int width = type.bits() / 8;
        List<Bytes> rails = List.of(
                bytes.part(offset + shape.first() * width, shape.samples() * width),
                bytes.part(offset + (shape.first() + shape.toQ()) * width, shape.samples() * width));
        long samples = rails.get(1).size() / width;
        if (samples < shape.samples()) {
            request.warnOfMissingEnd();
        }
        return new Contents.Signal(type, OptionalLong.of(samples), () -> new Planes(rails, type, samples));
    }

    /**
     * Warns of what lies at the array's end, and returns any samples that follow it.
     *
     * @param last whether the file should end here
     * @param growing whether bytes past the end are more samples
     */
    private static Extents.@Nullable Extent beyond(
            Request request, Bytes bytes, long end, boolean last, boolean growing) throws IOException {
        if (!bytes.reaches(end)) {
            request.warnOfMissingEnd();
        } else if (bytes.text(end, SIGNATURE.length()).equals(SIGNATURE)) {
            request.warn("holds more than one array; only the first was read");
        } else if (growing && bytes.reaches(end + 1)) {
            request.warnOfUnfinished();
            return new Extents.Extent(end, Bytes.ENDLESS);
        } else if (last && bytes.reaches(end + 1)) {
            request.warnOfSurplus();
        }
        return null;
    }

    private static final class Planes implements SampleSource {
        private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
        private final List<Bytes> rails;
        private final Codec codec;
        private final int width;
        private final long samples;
        private long position;

        Planes(List<Bytes> rails, Datatype type, long samples) {
            this.rails = rails;
            this.samples = samples;
            codec = new Codec(type);
            width = type.bits() / 8;
        }

        @Override
        public int read(Samples out, int at, int count) throws IOException {
            int total = (int) Math.min(count, samples - position);
            for (int done = 0; done < total; ) {
                int length = Math.min(total - done, buffer.capacity() / width);
                for (int rail = 0; rail < 2; rail++) {
                    rails.get(rail).fill(buffer.clear().limit(length * width), position * width);
                    codec.decode(buffer, 0, width, rail == 0 ? out.re : out.im, at + done, length);
                }
                position += length;
                done += length;
            }
            return total;
        }
    }
}
