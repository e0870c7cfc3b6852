package lowcrest.recording.wav;

import java.io.IOException;
import java.nio.ByteBuffer;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Extents;
import lowcrest.recording.format.Request;
import org.jspecify.annotations.Nullable;

/**
 * Walks a WAV file's chunks, and yields each {@code data} chunk; a KiwiSDR writes hundreds. A stated size is believed only
 * where the file's end or another chunk follows it: it may be zero or stale after a crash, or have wrapped past 4 GiB.
 */
final class WavChunks implements Extents {
    /** Is shown every other chunk. */
    interface Visitor {
        void chunk(String id, long offset, long size) throws IOException;
    }

    static final long IN_DS64 = 0xFFFFFFFFL;

    /** In a row. Those with samples are not counted, since the work that they cost has a result. */
    static final int MAX_IDLE_CHUNKS = 1000;

    private final Request request;
    private final Bytes bytes;
    private final int stride;
    private final Visitor visitor;
    private long position = 12;
    private long longDataSize = IN_DS64;
    private int dataChunks;
    private int idleChunks;
    private @Nullable Extent last;

    WavChunks(Request request, Bytes bytes, int stride, Visitor visitor) {
        this.request = request;
        this.bytes = bytes;
        this.stride = stride;
        this.visitor = visitor;
    }

    @Override
    public @Nullable Extent next() throws IOException {
        Extent before = last;
        last = null;
        if (before != null) {
            long end = before.offset() + before.length();
            if (!bytes.reaches(end)) {
                request.warnOfMissingEnd();
                position = Bytes.ENDLESS;
            } else if (!isChunkOrEnd(position)) {
                request.warnOfUnfinished();
                position = Bytes.ENDLESS;
                return new Extent(end, Bytes.ENDLESS);
            }
        }
        while (position < bytes.size()) {
            ByteBuffer head = bytes.at(position, 8);
            if (head.remaining() < 8) {
                break;
            }
            String id = bytes.text(position, 4);
            long size = Integer.toUnsignedLong(head.getInt(4));
            long offset = position + 8;
            if (!isName(id)) {
                request.warnOfDamage(position);
                break;
            } else if (id.equals("ds64") && bytes.reaches(offset + 16)) {
                longDataSize = Math.max(
                        0, Math.min(Bytes.ENDLESS / 2, bytes.at(offset, 16).getLong(8)));
            } else if (id.equals("data") && size == IN_DS64) {
                size = longDataSize;
            }
            position = offset + size + size % 2;
            idleChunks = id.equals("data") && size >= stride ? 0 : idleChunks + 1;
            if (idleChunks > MAX_IDLE_CHUNKS) {
                throw request.refusal(
                        "has over " + MAX_IDLE_CHUNKS + " chunks in a row with no samples, the limit; it is damaged");
            }
            if (id.equals("data")) {
                dataChunks++;
                last = new Extent(offset, size / stride * stride);
                return last;
            }
            visitor.chunk(id, offset, size);
        }
        return null;
    }

    private boolean isChunkOrEnd(long at) throws IOException {
        ByteBuffer head = bytes.at(at, 8);
        if (head.remaining() < 8) {
            return !head.hasRemaining() || dataChunks > 1;
        }
        String id = bytes.text(at, 4);
        long size = Integer.toUnsignedLong(head.getInt(4));
        long room = bytes.isPipe() ? 1 << 20 : bytes.size() - at - 8;
        return id.equals("data") || id.equals("kiwi") || (isName(id) && size <= room);
    }

    private static boolean isName(String id) {
        return id.chars().allMatch(c -> c >= ' ' && c <= '~');
    }
}
