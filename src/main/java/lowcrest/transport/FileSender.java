package lowcrest.transport;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Optional;
import java.util.zip.CRC32;
import lowcrest.coding.BigEndian;
import lowcrest.link.DatagramSource;
import lowcrest.link.Records;
import org.jspecify.annotations.Nullable;

/** Cuts a stream of bytes into datagrams, and ends with its size and SHA-256. */
public final class FileSender implements DatagramSource {
    private static final int PIECE_BYTES = 1024;
    private static final int OVERHEAD = Records.DATAGRAM_OVERHEAD + FileFormat.HEAD;

    private final ReadableByteChannel input;
    private final int pieceBytes;
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).limit(0);
    private final MessageDigest digest = FileFormat.newDigest();
    private final int fingerprint;
    private boolean drained;
    private volatile long bytes;
    private volatile @Nullable String sha256;

    /** @param frameBytes the link's frame size, which the pieces are made to fill; 0 if it has none */
    public FileSender(ReadableByteChannel input, int frameBytes) throws IOException {
        this.input = input;
        int piecesPerFrame = Math.max(1, (frameBytes + PIECE_BYTES + OVERHEAD - 1) / (PIECE_BYTES + OVERHEAD));
        pieceBytes = frameBytes <= OVERHEAD ? PIECE_BYTES : frameBytes / piecesPerFrame - OVERHEAD;
        refill();
        CRC32 crc = new CRC32();
        crc.update(buffer.array(), 0, buffer.limit());
        fingerprint = (int) crc.getValue();
    }

    /** A hash of the first 64 KiB, from which different files get different link ids. */
    public int fingerprint() {
        return fingerprint;
    }

    /** Read so far. */
    public long bytes() {
        return bytes;
    }

    /** In hexadecimal, once everything has been read. */
    public Optional<String> sha256() {
        return Optional.ofNullable(sha256);
    }

    @Override
    public boolean ended() {
        return sha256 != null;
    }

    @Override
    public int next(byte[] datagram, int at) {
        if (ended()) {
            return 0;
        }
        try {
            if (buffer.remaining() < pieceBytes) {
                refill();
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the file being sent", e);
        }
        int length = Math.min(pieceBytes, buffer.remaining());
        long offset = bytes;
        if (offset + length > FileFormat.MAX_FILE_BYTES) {
            throw new IllegalArgumentException("a file must be under 1 TiB");
        }
        BigEndian.write(datagram, at + 1, FileFormat.POSITION_BYTES, offset);
        if (length == 0) {
            byte[] hash = digest.digest();
            datagram[at] = FileFormat.END;
            System.arraycopy(hash, 0, datagram, at + FileFormat.HEAD, hash.length);
            sha256 = HexFormat.of().formatHex(hash);
            return FileFormat.HEAD + hash.length;
        }
        datagram[at] = FileFormat.PIECE;
        buffer.get(datagram, at + FileFormat.HEAD, length);
        digest.update(datagram, at + FileFormat.HEAD, length);
        bytes = offset + length;
        return FileFormat.HEAD + length;
    }

    private void refill() throws IOException {
        buffer.compact();
        while (!drained && buffer.hasRemaining()) {
            drained = input.read(buffer) < 0;
        }
        buffer.flip();
    }
}
