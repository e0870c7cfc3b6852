package lowcrest.transport.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.CRC32;
import lowcrest.coding.bits.BigEndian;
import lowcrest.coding.bits.Crc32;
import lowcrest.fault.BadInput;
import org.jspecify.annotations.Nullable;

/**
 * The state of a partial file: whose bytes it holds, and which.
 *
 * <pre>
 *   "lowcrest" | version (1) | identity (32) | CRC-32
 *   size (5) | SHA-256 (32) | CRC-32                       zeros until the file's end has arrived
 *   start (5) | length (2) | CRC-32                        for each run of bytes, as they were written
 * </pre>
 *
 * A run's CRC covers its bytes in the file and then its start and length. So a cut or a fault in either file costs only the runs
 * that it touches, and nothing need be forced to the disk in any order.
 */
final class Journal {
    private static final int VERSION = 1;
    private static final byte[] MAGIC = "lowcrest".getBytes(StandardCharsets.US_ASCII);
    private static final int IDENTITY_AT = MAGIC.length + 1;
    private static final int HEAD_BYTES = IDENTITY_AT + FileFormat.DIGEST_BYTES + Crc32.BYTES;
    private static final int END_BYTES = FileFormat.POSITION_BYTES + FileFormat.DIGEST_BYTES + Crc32.BYTES;
    private static final int PLACE_BYTES = FileFormat.POSITION_BYTES + 2;
    private static final int RUN_BYTES = PLACE_BYTES + Crc32.BYTES;
    private static final int LONGEST_RUN = 0xFFFF;
    private static final int RUNS_PER_READ = 1024;

    private final FileChannel state;
    private final byte[] entry = new byte[HEAD_BYTES + END_BYTES];
    private final ByteBuffer out = ByteBuffer.allocateDirect(entry.length);
    private final CRC32 crc = new CRC32();
    private long length;
    private long runStart;
    private int runBytes;

    Journal(FileChannel state) {
        this.state = state;
    }

    /** Returns the identity of the file that this is the state of; null if it is empty, damaged, or no state at all. */
    byte @Nullable [] readIdentity() throws IOException {
        int bytes = read(state, ByteBuffer.wrap(entry), 0);
        if (bytes < IDENTITY_AT || !Arrays.equals(entry, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            return null;
        } else if (entry[MAGIC.length] != VERSION) {
            throw new BadInput(
                    "it is of version " + (entry[MAGIC.length] & 0xFF) + ", and this lowcrest reads " + VERSION);
        }
        return bytes == entry.length && isSealed(0, HEAD_BYTES)
                ? Arrays.copyOfRange(entry, IDENTITY_AT, IDENTITY_AT + FileFormat.DIGEST_BYTES)
                : null;
    }

    /** Fills in what an earlier run left and {@code data} still bears out. */
    void load(FileChannel data, Holdings into) throws IOException {
        into.identity = readIdentity();
        if (into.identity == null) {
            return;
        }
        if (isSealed(HEAD_BYTES, END_BYTES)) {
            into.setEnd(FileFormat.position(entry, HEAD_BYTES), entry, HEAD_BYTES + FileFormat.POSITION_BYTES);
        }
        length = entry.length;
        ByteBuffer runs = ByteBuffer.allocate(RUNS_PER_READ * RUN_BYTES);
        ByteBuffer run = ByteBuffer.allocate(LONGEST_RUN);
        for (int bytes; (bytes = read(state, runs.clear(), length)) >= RUN_BYTES; ) {
            for (int at = 0; at + RUN_BYTES <= bytes; at += RUN_BYTES, length += RUN_BYTES) {
                loadRun(runs.array(), at, data, run, into.ranges);
            }
        }
    }

    /** Forgets everything, for another file. */
    void clear() throws IOException {
        state.truncate(0);
        runBytes = 0;
        length = 0;
    }

    /** Before the first run, and again if more of the identity becomes known. */
    void setIdentity(byte[] identity) throws IOException {
        Arrays.fill(entry, (byte) 0);
        System.arraycopy(MAGIC, 0, entry, 0, MAGIC.length);
        entry[MAGIC.length] = VERSION;
        System.arraycopy(identity, 0, entry, IDENTITY_AT, identity.length);
        crc.reset();
        seal(HEAD_BYTES);
        write(length == 0 ? entry.length : HEAD_BYTES, 0);
        length = Math.max(length, entry.length);
    }

    void setEnd(long size, byte[] sha256) throws IOException {
        flush();
        FileFormat.putPosition(entry, 0, size);
        System.arraycopy(sha256, 0, entry, FileFormat.POSITION_BYTES, sha256.length);
        crc.reset();
        seal(END_BYTES);
        write(END_BYTES, HEAD_BYTES);
    }

    /** Notes bytes that have been written. They are sure to be found again only after a {@link #flush}. */
    void add(long position, byte[] data, int at, int bytes) throws IOException {
        if (position != runStart + runBytes || runBytes + bytes > LONGEST_RUN) {
            flush();
        }
        if (runBytes == 0) {
            runStart = position;
            crc.reset();
        }
        crc.update(data, at, bytes);
        runBytes += bytes;
    }

    void flush() throws IOException {
        if (runBytes > 0) {
            FileFormat.putPosition(entry, 0, runStart);
            BigEndian.write(entry, FileFormat.POSITION_BYTES, 2, runBytes);
            runBytes = 0;
            seal(RUN_BYTES);
            write(RUN_BYTES, length);
            length += RUN_BYTES;
        }
    }

    private void loadRun(byte[] runs, int at, FileChannel data, ByteBuffer run, ByteRanges ranges) throws IOException {
        long start = FileFormat.position(runs, at);
        int bytes = (int) BigEndian.read(runs, at + FileFormat.POSITION_BYTES, 2);
        if (bytes > 0 && read(data, run.clear().limit(bytes), start) == bytes) {
            crc.reset();
            crc.update(run.flip());
            crc.update(runs, at, PLACE_BYTES);
            if (crc.getValue() == BigEndian.read(runs, at + PLACE_BYTES, Crc32.BYTES)) {
                ranges.add(start, start + bytes);
            }
        }
    }

    private boolean isSealed(int at, int bytes) {
        crc.reset();
        crc.update(entry, at, bytes - Crc32.BYTES);
        return crc.getValue() == BigEndian.read(entry, at + bytes - Crc32.BYTES, Crc32.BYTES);
    }

    /** Ends an entry with the CRC of whatever came before it, and of itself. */
    private void seal(int bytes) {
        crc.update(entry, 0, bytes - Crc32.BYTES);
        BigEndian.write(entry, bytes - Crc32.BYTES, Crc32.BYTES, crc.getValue());
    }

    private void write(int bytes, long position) throws IOException {
        out.clear().put(entry, 0, bytes).flip();
        while (out.hasRemaining()) {
            state.write(out, position + out.position());
        }
    }

    /** Fills the buffer unless the file ends first, and returns how many bytes that took. */
    private static int read(FileChannel file, ByteBuffer into, long position) throws IOException {
        for (int count = 0; count >= 0 && into.hasRemaining(); ) {
            count = file.read(into, position + into.position());
        }
        return into.position();
    }
}
