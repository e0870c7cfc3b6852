package lowcrest.recording.wav;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.BinarySource;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.FileName;
import lowcrest.recording.format.Request;

/** Reads WAV and RF64, with I on the left and Q on the right. The frequency comes from an {@code auxi} chunk. */
final class WavReader {
    static final int INTEGERS = 1;
    static final int FLOATS = 3;
    /** After two 16-byte times. */
    static final int AUXI_FREQUENCY_AT = 32;

    private static final double WRAP_HZ = 0x1p32;
    private static final int EXTENSIBLE = 0xFFFE;
    private static final Pattern XML_FREQUENCY = Pattern.compile("RadioCenterFreq=\"(\\d{1,12})\"");

    private final Request request;
    private final Bytes bytes;
    private ByteBuffer format = ByteBuffer.allocate(0);
    private double frequencyHz;

    WavReader(Request request, Bytes bytes) {
        this.request = request;
        this.bytes = bytes;
    }

    Contents read() throws IOException {
        if (new WavChunks(request, bytes, 1, this::note).next() == null || format.limit() < 16) {
            throw request.refusal("has no format chunk followed by samples; it is cut short or damaged");
        }
        int channels = Short.toUnsignedInt(format.getShort(2));
        if (channels == 1 && !request.wantsInterleaved()) {
            throw request.refusal("holds a single real channel, which is audio; record the baseband, with I and Q");
        }
        BinarySource.Layout layout = request.layout(request.type().orElseGet(this::type), channels, false);
        long rateHz = Integer.toUnsignedLong(format.getInt(4));
        Contents.Signal signal = BinarySource.signal(
                request, bytes, layout, () -> new WavChunks(request, bytes, layout.stride(), this::note));
        return new Contents(signal, Metadata.ofHeader((double) rateHz, unwrappedHz()));
    }

    private Datatype type() {
        int code = Short.toUnsignedInt(format.getShort(0));
        code = code == EXTENSIBLE && format.limit() >= 26 ? Short.toUnsignedInt(format.getShort(24)) : code;
        // Twelve bits fill the top of a 16-bit word.
        int bits = (Short.toUnsignedInt(format.getShort(14)) + 7) / 8 * 8;
        if (code == INTEGERS && bits >= 8 && bits <= 32) {
            return new Datatype(bits == 8 ? Datatype.Kind.UNSIGNED : Datatype.Kind.SIGNED, bits, false);
        } else if (code == FLOATS && (bits == 32 || bits == 64)) {
            return new Datatype(Datatype.Kind.FLOAT, bits, false);
        }
        throw request.refusal("is in WAV format " + code + " with " + bits + " bits; save it as plain PCM or floats");
    }

    private void note(String id, long offset, long size) throws IOException {
        if (id.equals("fmt ")) {
            format = bytes.at(offset, (int) Math.min(size, 40));
        } else if (id.equals("auxi")) {
            int length = (int) Math.min(size, 1 << 14);
            // SDR Console writes XML, in UTF-16.
            String text = bytes.text(offset, length).replace("\0", "");
            Matcher xml = XML_FREQUENCY.matcher(text);
            ByteBuffer binary = bytes.at(offset, length);
            if (xml.find()) {
                frequencyHz = Double.parseDouble(xml.group(1));
            } else if (!text.contains("<?xml") && binary.limit() >= AUXI_FREQUENCY_AT + 4) {
                frequencyHz = (double) Integer.toUnsignedLong(binary.getInt(AUXI_FREQUENCY_AT));
            }
        }
    }

    /** {@code auxi} has 32 bits, so a centre past 4.29 GHz wraps. The name, in kilohertz, tells how often. */
    private double unwrappedHz() {
        double namedHz = request.path()
                .map(file -> FileName.of(file).frequencyHz().orElse(0))
                .orElse(0.0);
        double wholeHz = frequencyHz + WRAP_HZ * Math.rint((namedHz - frequencyHz) / WRAP_HZ);
        return frequencyHz > 0 && namedHz > WRAP_HZ && Math.abs(wholeHz - namedHz) <= 1000 ? wholeHz : frequencyHz;
    }
}
