package lowcrest.transport;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Optional;
import java.util.zip.CRC32;
import lowcrest.coding.BigEndian;
import lowcrest.link.DatagramSource;
import lowcrest.link.Records;
import org.jspecify.annotations.Nullable;

/** Cuts a stream of bytes into datagrams, and ends with its size and SHA-256. It can go through a file several times. */
public final class FileSender implements DatagramSource {
    private static final int PIECE_BYTES = 1024;
    private static final int OVERHEAD = Records.DATAGRAM_OVERHEAD + FileFormat.HEAD;

    /** The payload that one piece takes when frames have no set size. */
    public static final int USUAL_FRAME_BYTES = PIECE_BYTES + OVERHEAD;

    private final ReadableByteChannel input;
    private final int pieceBytes;
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).limit(0);
    private final MessageDigest digest = FileFormat.newDigest();
    private final int fingerprint;
    private int passesLeft;
    private boolean drained;
    private long offset;
    private volatile long bytes;
    private volatile @Nullable String sha256;

    /**
     * Reads the start of the input.
     *
     * @param input if its reads may return nothing, what has come is sent without waiting for a whole piece
     * @param frameBytes the link's frame size, which the pieces are made to fill; 0 if it has none
     * @param passes more than one needs a channel that can seek
     */
    public FileSender(ReadableByteChannel input, int frameBytes, int passes) throws IOException {
        this.input = input;
        passesLeft = passes;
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

    /** The file's size, as far as it has been read. */
    public long bytes() {
        return bytes;
    }

    /** In hexadecimal, once everything has been read. */
    public Optional<String> sha256() {
        return Optional.ofNullable(sha256);
    }

    @Override
    public boolean ended() {
        return passesLeft == 0;
    }

    @Override
    public int next(byte[] datagram, int at) {
        try {
            if (!ended() && buffer.remaining() < pieceBytes) {
                refill();
            }
            int length = Math.min(pieceBytes, buffer.remaining());
            if (ended() || (length == 0 && !drained)) {
                return 0;
            }
            BigEndian.write(datagram, at + 1, FileFormat.POSITION_BYTES, offset);
            return FileFormat.HEAD + (length == 0 ? end(datagram, at) : piece(datagram, at, length));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the file being sent", e);
        }
    }

    private int piece(byte[] datagram, int at, int length) {
        if (offset + length > FileFormat.MAX_FILE_BYTES) {
            throw new IllegalArgumentException("a file must be under 1 TiB");
        }
        datagram[at] = FileFormat.PIECE;
        buffer.get(datagram, at + FileFormat.HEAD, length);
        digest.update(datagram, at + FileFormat.HEAD, length);
        offset += length;
        bytes = Math.max(bytes, offset);
        return length;
    }

    private int end(byte[] datagram, int at) throws IOException {
        byte[] hash = digest.digest();
        datagram[at] = FileFormat.END;
        System.arraycopy(hash, 0, datagram, at + FileFormat.HEAD, hash.length);
        sha256 = HexFormat.of().formatHex(hash);
        if (--passesLeft > 0) {
            ((SeekableByteChannel) input).position(0);
            offset = 0;
            drained = false;
        }
        return hash.length;
    }

    private void refill() throws IOException {
        buffer.compact();
        for (int count = 1; !drained && count > 0 && buffer.hasRemaining(); drained = count < 0) {
            count = input.read(buffer);
        }
        buffer.flip();
    }
}
