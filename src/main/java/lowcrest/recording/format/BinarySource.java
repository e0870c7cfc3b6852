package lowcrest.recording.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.OptionalLong;
import java.util.function.Supplier;
import lowcrest.dsp.Samples;
import lowcrest.recording.Datatype;
import lowcrest.recording.SampleFormat;
import lowcrest.recording.SampleSource;
import org.jspecify.annotations.Nullable;

/** Reads samples that are stored I then Q, perhaps among those of other channels. */
public final class BinarySource implements SampleSource {
    /**
     * Where a sample lies among those of one instant.
     *
     * @param stride bytes from one sample to the next
     * @param first the byte at which I starts
     */
    public record Layout(Datatype type, int stride, int first) {
        public static Layout packed(Datatype type) {
            return new Layout(type, type.sampleBytes(), 0);
        }
    }

    private static final int BUFFER_BYTES = 1 << 16;

    private final Request request;
    private final Bytes bytes;
    private final Layout layout;
    private final Extents extents;
    private final Codec codec;
    private final @Nullable SampleFormat quick;
    private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES);
    private long position;
    private long left;
    private boolean ended;

    private BinarySource(Request request, Bytes bytes, Layout layout, Extents extents) {
        this.request = request;
        this.bytes = bytes;
        this.layout = layout;
        this.extents = extents;
        codec = new Codec(layout.type());
        quick = layout.stride() == layout.type().sampleBytes() ? SampleFormat.of(layout.type()) : null;
    }

    /** The samples in one run of bytes, with a warning if the file ends inside it. A length of {@link Bytes#ENDLESS} is all the rest. */
    public static Contents.Signal signal(Request request, Bytes bytes, Layout layout, long offset, long length)
            throws IOException {
        Extents end = () -> {
            if (length != Bytes.ENDLESS && !bytes.reaches(offset + length)) {
                request.warnOfMissingEnd();
            }
            return null;
        };
        return signal(request, bytes, layout, () -> Extents.inTurn(() -> new Extents.Extent(offset, length), end));
    }

    /** Counts a file's samples at once, which also brings out the warnings about its sizes. */
    public static Contents.Signal signal(Request request, Bytes bytes, Layout layout, Supplier<Extents> extents)
            throws IOException {
        Contents.Passes passes = () -> new BinarySource(request, bytes, layout, extents.get());
        return new Contents.Signal(
                layout.type(),
                bytes.isPipe()
                        ? OptionalLong.empty()
                        : OptionalLong.of(passes.start().skip(Long.MAX_VALUE)),
                passes);
    }

    @Override
    public int read(Samples out, int at, int count) throws IOException {
        int stride = layout.stride();
        int done = 0;
        while (done < count && findSamples()) {
            int wanted = (int) Math.min(left, Math.min(count - done, BUFFER_BYTES / stride)) * stride;
            bytes.fill(buffer.clear().limit(wanted), position);
            int length = buffer.position() / stride;
            position += wanted;
            left = buffer.hasRemaining() ? 0 : left - length;
            noteRemainder(buffer.position());
            if (quick != null) {
                quick.decode(buffer.array(), length, out, at + done);
            } else {
                codec.decode(buffer, layout.first(), stride, out.re, at + done, length);
                codec.decode(buffer, layout.first() + layout.type().bits() / 8, stride, out.im, at + done, length);
            }
            done += length;
        }
        return done;
    }

    @Override
    public long skip(long count) throws IOException {
        if (bytes.isPipe()) {
            return SampleSource.super.skip(count);
        }
        long done = 0;
        while (done < count && findSamples()) {
            long length = Math.min(left, count - done);
            position += length * layout.stride();
            left -= length;
            done += length;
        }
        return done;
    }

    private boolean findSamples() throws IOException {
        while (left == 0 && !ended) {
            Extents.Extent extent = extents.next();
            ended = extent == null;
            if (extent != null) {
                position = extent.offset();
                long length = Math.max(0, Math.min(extent.length(), bytes.size() - position));
                left = length / layout.stride();
                noteRemainder(bytes.isPipe() ? 0 : length);
            }
        }
        return left > 0;
    }

    private void noteRemainder(long length) {
        if (length % layout.stride() != 0) {
            request.warnOfSplitSample();
        }
    }
}
