package lowcrest.recording.mat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.OptionalDouble;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.BinarySink;
import lowcrest.recording.format.Bytes;

/**
 * Writes a MAT-file with the complex column {@code iq}, and {@code fs} and {@code fc} if known. Such a column has all of I before
 * all of Q, so it cannot grow. Until the end {@code iq} is therefore a real 2×N array, which can.
 */
final class MatSink extends BinarySink {
    /** As {@code cf64} they fit the 2 GiB that MATLAB allows a variable. */
    static final int MAX_SAMPLES = 130_000_000;

    // The types of elements, and the classes of arrays.
    private static final int INT8 = 1;
    private static final int INT32 = 5;
    private static final int UINT32 = 6;
    private static final int SINGLE = 7;
    private static final int DOUBLE = 9;
    private static final int DOUBLE_CLASS = 6;
    private static final int SINGLE_CLASS = 7;

    /** From a variable's start to its first number. */
    private static final int HEAD_BYTES = 56;

    private static final int RUN = 1 << 16;

    private final FileChannel file;
    private final int width;
    private final long iqAt;

    MatSink(FileChannel file, Datatype type, Metadata metadata) throws IOException {
        super(file, type);
        this.file = file;
        width = type.bits() / 8;
        // After the text: no subsystem's data, the version, and the mark of byte order.
        append(file, StandardCharsets.US_ASCII.encode(" ".repeat(Unfinished.TEXT_BYTES) + "\0\0\0\0\0\0\0\0\0\1IM"));
        appendScalar("fs", metadata.sampleRateHz());
        appendScalar("fc", metadata.frequencyHz());
        iqAt = file.position();
        append(file, head("iq", width, 2, 0, /* complex= */ false));
        note(new Unfinished(type, iqAt, iqAt + HEAD_BYTES, Bytes.ENDLESS).text());
    }

    @Override
    public void update(Metadata metadata) throws IOException {
        overwrite(file, iqAt, head("iq", width, 2, samples, /* complex= */ false));
    }

    /** Copies the samples out of the way, and sorts them back into I and Q. Each step leaves one whole copy, which the note names. */
    @Override
    public void finish(Metadata metadata) throws IOException {
        update(metadata);
        long first = iqAt + HEAD_BYTES;
        long length = samples * type.sampleBytes();
        long railBytes = padded(samples * width);
        long end = first + 2 * railBytes + 8;
        note(new Unfinished(type, iqAt, first, first + length).text());
        try {
            move(file, first, end, length);
        } catch (IOException diskFull) {
            file.truncate(first + length);
            throw diskFull;
        }
        note(new Unfinished(type, iqAt, end, end + length).text());
        overwrite(file, iqAt, head("iq", width, samples, 1, /* complex= */ true));
        copyRail(end, 0, first);
        overwrite(file, first + railBytes, numbersTag(little(8), width, samples).flip());
        copyRail(end, width, first + railBytes + 8);
        note(new Unfinished(type, end, 0, 0).text());
        file.truncate(end);
        note("written by lowcrest");
    }

    /** Copies the numbers that lie so many bytes into each sample, and pads them. */
    private void copyRail(long from, int within, long to) throws IOException {
        Bytes source = Bytes.of(file);
        ByteBuffer in = little(RUN * type.sampleBytes());
        ByteBuffer out = little(RUN * width);
        for (long done = 0; done < samples; done += RUN) {
            int count = (int) Math.min(RUN, samples - done);
            source.fill(in.clear().limit(count * type.sampleBytes()), from + done * type.sampleBytes());
            out.clear();
            for (int n = 0; n < count; n++) {
                out.put(in.array(), in.arrayOffset() + n * type.sampleBytes() + within, width);
            }
            overwrite(file, to + done * width, out.flip());
        }
        overwrite(file, to + samples * width, little((int) (padded(samples * width) - samples * width)));
    }

    private void note(String text) throws IOException {
        String line = "MATLAB 5.0 MAT-file, " + text;
        overwrite(file, 0, StandardCharsets.US_ASCII.encode(line + " ".repeat(Unfinished.TEXT_BYTES - line.length())));
    }

    private void appendScalar(String name, OptionalDouble value) throws IOException {
        if (value.isPresent()) {
            append(file, head(name, 8, 1, 1, /* complex= */ false));
            append(file, little(8).putDouble(value.getAsDouble()).flip());
        }
    }

    /** A matrix's tag, its flags, its sides, its name of two letters, and the tag of its real parts. */
    private static ByteBuffer head(String name, int width, long rows, long columns, boolean complex) {
        long railBytes = padded(rows * columns * width);
        ByteBuffer head = little(HEAD_BYTES);
        head.putInt(MatCursor.MATRIX).putInt((int) (HEAD_BYTES - 8 + railBytes + (complex ? 8 + railBytes : 0)));
        head.putInt(UINT32)
                .putInt(8)
                .putLong((width == 4 ? SINGLE_CLASS : DOUBLE_CLASS) | (complex ? MatIndex.COMPLEX : 0));
        head.putInt(INT32).putInt(8).putInt((int) rows).putInt((int) columns);
        head.putShort((short) INT8).putShort((short) 2).put((name + "\0\0").getBytes(StandardCharsets.US_ASCII));
        return numbersTag(head, width, rows * columns).flip();
    }

    private static ByteBuffer numbersTag(ByteBuffer into, int width, long count) {
        return into.putInt(width == 4 ? SINGLE : DOUBLE).putInt((int) (count * width));
    }

    private static long padded(long bytes) {
        return (bytes + 7) / 8 * 8;
    }

    private static ByteBuffer little(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
