package lowcrest.recording.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import lowcrest.fault.BadInput;

/** A stream that remembers its last bytes, so that its start can be examined and then read. */
final class PipeBytes implements Bytes {
    private static final int MEMORY = 1 << 21;

    private final String name;
    private final InputStream in;
    private final byte[] ring = new byte[MEMORY];
    private long taken;
    private boolean ended;

    PipeBytes(String name, InputStream in) {
        this.name = name;
        this.in = in;
    }

    @Override
    public long size() {
        return ENDLESS;
    }

    @Override
    public void fill(ByteBuffer buffer, long position) throws IOException {
        if (position < taken - MEMORY) {
            throw new BadInput(name + " cannot be read as a stream; save it to a file first");
        }
        long next = position;
        while (buffer.hasRemaining() && (next < taken || !ended)) {
            if (next < taken) {
                int at = (int) (next % MEMORY);
                int count = (int) Math.min(Math.min(buffer.remaining(), MEMORY - at), taken - next);
                buffer.put(ring, at, count);
                next += count;
            } else {
                int at = (int) (taken % MEMORY);
                int count = in.read(ring, at, Math.min(1 << 16, MEMORY - at));
                ended = count < 0;
                taken += Math.max(0, count);
            }
        }
    }
}
