package lowcrest.transport;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Optional;
import java.util.OptionalLong;
import lowcrest.coding.BigEndian;
import lowcrest.link.DatagramSink;
import org.jspecify.annotations.Nullable;

/**
 * Puts datagrams back together in a file that the caller chose. The SHA-256 is taken from what is read back from that file,
 * as its whole part grows, so "delivered" speaks of what was stored.
 */
public final class FileReceiver implements DatagramSink {
    /** Where a transfer stands. */
    public enum Status {
        INCOMPLETE,
        /** Every byte is there, but the hash differs from the sender's. */
        MISMATCH,
        DELIVERED
    }

    private static final int BUFFER_BYTES = 1 << 16;
    /** A piece this far past everything received is no loss but nonsense, and must not stretch the file. */
    private static final long MAX_LEAP_BYTES = 1L << 30;

    private final FileChannel file;
    private final @Nullable WritableByteChannel stream;
    private final ByteRanges ranges = new ByteRanges();
    private final MessageDigest digest = FileFormat.newDigest();
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES);
    private final byte[] expectedHash = new byte[FileFormat.DIGEST_BYTES];
    private long hashed;
    private volatile long size = -1;
    private volatile long received;
    private volatile Status status = Status.INCOMPLETE;

    /**
     * Starts a transfer.
     *
     * @param file empty, and open for reading and writing
     * @param stream if not null, gets the bytes in order as soon as they are, which is before the hash can be checked
     */
    public FileReceiver(FileChannel file, @Nullable WritableByteChannel stream) {
        this.stream = stream;
        this.file = file;
    }

    public Status status() {
        return status;
    }

    public long receivedBytes() {
        return received;
    }

    /** Known once the sender's last datagram has arrived. */
    public OptionalLong size() {
        return size < 0 ? OptionalLong.empty() : OptionalLong.of(size);
    }

    /** In hexadecimal, once delivered. */
    public Optional<String> sha256() {
        return status == Status.DELIVERED ? Optional.of(HexFormat.of().formatHex(expectedHash)) : Optional.empty();
    }

    @Override
    public void accept(int number, byte[] data, int at, int length) {
        if (status != Status.INCOMPLETE || length <= FileFormat.HEAD) {
            return;
        }
        long position = BigEndian.read(data, at + 1, FileFormat.POSITION_BYTES);
        int bytes = length - FileFormat.HEAD;
        try {
            if (data[at] == FileFormat.PIECE
                    && position <= received + MAX_LEAP_BYTES
                    && ranges.add(position, position + bytes)) {
                write(position, data, at + FileFormat.HEAD, bytes);
            } else if (data[at] == FileFormat.END && bytes == FileFormat.DIGEST_BYTES && size < 0) {
                System.arraycopy(data, at + FileFormat.HEAD, expectedHash, 0, bytes);
                size = position;
            }
            check();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write the received file", e);
        }
    }

    private void write(long position, byte[] data, int from, int length) throws IOException {
        buffer.clear().put(data, from, length).flip();
        while (buffer.hasRemaining()) {
            file.write(buffer, position + buffer.position());
        }
        received = ranges.total();
    }

    private void check() throws IOException {
        boolean whole = size >= 0 && ranges.prefix() >= size;
        while (ranges.prefix() - hashed >= (whole || stream != null ? 1 : BUFFER_BYTES)) {
            buffer.clear().limit((int) Math.min(BUFFER_BYTES, ranges.prefix() - hashed));
            if (file.read(buffer, hashed) < 0) {
                throw new IOException("it has been cut short by another program");
            }
            hashed += buffer.flip().remaining();
            digest.update(buffer);
            for (buffer.rewind(); stream != null && buffer.hasRemaining(); ) {
                stream.write(buffer);
            }
        }
        if (whole) {
            status = received == size && MessageDigest.isEqual(digest.digest(), expectedHash)
                    ? Status.DELIVERED
                    : Status.MISMATCH;
        }
    }
}
