package lowcrest.recording.mat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import lowcrest.recording.format.Bytes;

/** What a zlib stream expands to. It is read forward only, and ends early where the stream is damaged. */
final class InflatedBytes implements Bytes {
    private final Bytes packed;
    private final Inflater inflater = new Inflater();
    private final ByteBuffer input = ByteBuffer.allocate(1 << 13);
    private final ByteBuffer unwanted = ByteBuffer.allocate(1 << 13);
    private boolean stopped;

    InflatedBytes(Bytes packed) {
        this.packed = packed;
    }

    @Override
    public long size() {
        return ENDLESS;
    }

    @Override
    public void fill(ByteBuffer buffer, long position) throws IOException {
        if (position < inflater.getBytesWritten()) {
            throw new IllegalStateException("a compressed stream cannot be read backward");
        }
        while (!stopped && inflater.getBytesWritten() < position) {
            inflate(unwanted.clear().limit((int) Math.min(unwanted.capacity(), position - inflater.getBytesWritten())));
        }
        while (!stopped && buffer.hasRemaining()) {
            inflate(buffer);
        }
    }

    /** Whether the stream ends, with its checksum right, by this position. */
    boolean endsBy(long position) throws IOException {
        return !at(position, 1).hasRemaining() && inflater.finished();
    }

    private void inflate(ByteBuffer into) throws IOException {
        try {
            if (inflater.inflate(into) == 0 && inflater.needsInput() && !inflater.finished()) {
                packed.fill(input.clear(), inflater.getBytesRead());
                stopped = !input.flip().hasRemaining();
                inflater.setInput(input);
            }
            stopped |= inflater.finished() || inflater.needsDictionary();
        } catch (DataFormatException e) {
            stopped = true;
        }
    }
}
