package lowcrest.transport.file;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import lowcrest.frame.FrameHeader;
import lowcrest.link.arq.SessionSource;
import lowcrest.link.wire.Records;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a file or a stream into datagrams, and ends with its size and SHA-256. With feedback it leaves out what the receiver
 * already holds; with none it can go through a file several times.
 */
public final class FileSender implements SessionSource {
    /** The file's bytes in a datagram, when frames have no set size. */
    public static final int PIECE_BYTES = 1020;

    private static final int OVERHEAD = Records.DATAGRAM_OVERHEAD + NAME_BYTES + FileFormat.HEAD;

    /** The payload that such a piece takes. */
    public static final int USUAL_FRAME_BYTES = PIECE_BYTES + OVERHEAD;

    private final Contents contents;
    private final int pieceBytes;
    private final ByteRanges held = new ByteRanges();
    private Stage stage = Stage.SENDING;
    private int passesLeft;
    private long askedFrom;
    private long offset;
    private boolean hasSent;
    private volatile long bytes;
    private volatile long resumedBytes;
    private volatile FileReceiver.@Nullable Status verdict;

    /**
     * Hashes a file, or reads the start of a stream.
     *
     * @param input a file if it can seek. If a stream's reads may return nothing, what has come is sent without waiting for more
     * @param frameBytes the link's frame size, which the pieces are made to fill; 0 if it has none
     * @param passes more than one needs a file
     * @param streamSalt tells a stream from another that starts alike
     */
    public FileSender(ReadableByteChannel input, int frameBytes, int passes, long streamSalt) throws IOException {
        contents = input instanceof SeekableByteChannel file
                ? new FileContents(file)
                : new StreamContents(input, streamSalt);
        passesLeft = passes;
        int piecesPerFrame = Math.max(1, (frameBytes + USUAL_FRAME_BYTES - 1) / USUAL_FRAME_BYTES);
        pieceBytes = frameBytes <= OVERHEAD ? PIECE_BYTES : frameBytes / piecesPerFrame - OVERHEAD;
    }

    /** The file's size, as far as it has been sent or left out. */
    public long bytes() {
        return bytes;
    }

    /** What the receiver held before this sender sent anything. */
    public long resumedBytes() {
        return resumedBytes;
    }

    /** In hexadecimal; for a stream, once it has ended. */
    public Optional<String> sha256() {
        return Optional.ofNullable(contents.sha256).map(HexFormat.of()::formatHex);
    }

    /** What the latest receiver says of the file; empty while none has taken it. */
    public Optional<FileReceiver.Status> verdict() {
        return Optional.ofNullable(verdict);
    }

    @Override
    public int name() {
        return Identity.name(contents.identity);
    }

    @Override
    public Stage stage() {
        return stage;
    }

    @Override
    public void restart() {
        stage = Stage.ASKING;
        verdict = null;
        held.clear();
        askedFrom = 0;
        offset = 0;
        passesLeft = 1;
    }

    @Override
    public int ask(byte[] buffer, int at) {
        buffer[at] = FileFormat.CALL;
        FileFormat.putPosition(buffer, at + 1, askedFrom);
        System.arraycopy(contents.identity, 0, buffer, at + FileFormat.HEAD, FileFormat.DIGEST_BYTES);
        return FileFormat.HEAD + FileFormat.DIGEST_BYTES;
    }

    @Override
    public boolean hear(byte[] note, int length) {
        if (length == 0 || note[0] < 0 || note[0] >= FileFormat.STATUSES.size() || isOver()) {
            return false;
        }
        FileReceiver.Status status = FileFormat.STATUSES.get(note[0]);
        verdict = status;
        if (status == FileReceiver.Status.INCOMPLETE) {
            return stage == Stage.ASKING && takeAnswer(note, length);
        } else if (status == FileReceiver.Status.DELIVERED && contents.sha256 != null) {
            stage = Stage.CONFIRMED;
            bytes = contents.size;
            resumedBytes = hasSent ? resumedBytes : bytes;
        } else {
            stage = Stage.REFUSED;
        }
        return false;
    }

    @Override
    public boolean ended() {
        return passesLeft == 0;
    }

    @Override
    public int next(byte[] datagram, int at) {
        if (stage != Stage.SENDING || ended()) {
            return 0;
        }
        offset = held.gapFrom(offset);
        int length = read(datagram, at + FileFormat.HEAD, (int) Math.min(pieceBytes, held.heldFrom(offset) - offset));
        if (length == 0) {
            return 0;
        }
        hasSent = true;
        if (length == Contents.END) {
            return end(datagram, at);
        }
        datagram[at] = FileFormat.PIECE;
        FileFormat.putPosition(datagram, at + 1, offset);
        offset += length;
        bytes = Math.max(bytes, offset);
        return FileFormat.HEAD + length;
    }

    private boolean isOver() {
        return stage == Stage.CONFIRMED || stage == Stage.REFUSED;
    }

    /** A list that is too long to note ends the asking: what it leaves out is only sent again. */
    private boolean takeAnswer(byte[] note, int length) {
        if (length < FileFormat.ANSWER_HEAD || FileFormat.position(note, 1) != askedFrom) {
            return false;
        }
        boolean noted = true;
        for (int at = FileFormat.ANSWER_HEAD; at + FileFormat.RANGE_BYTES <= length; at += FileFormat.RANGE_BYTES) {
            long start = FileFormat.position(note, at);
            long end = FileFormat.position(note, at + FileFormat.POSITION_BYTES);
            noted &= start < end && held.add(start, end);
        }
        long next = FileFormat.position(note, 1 + FileFormat.POSITION_BYTES);
        if (noted && next > askedFrom) {
            askedFrom = next;
        } else {
            stage = Stage.SENDING;
            resumedBytes = hasSent ? resumedBytes : held.total();
        }
        return true;
    }

    private int read(byte[] to, int at, int most) {
        try {
            return contents.read(offset, to, at, most);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the file being sent", e);
        }
    }

    private int end(byte[] datagram, int at) {
        datagram[at] = FileFormat.END;
        FileFormat.putPosition(datagram, at + 1, contents.size);
        byte[] hash = Objects.requireNonNull(contents.sha256);
        System.arraycopy(hash, 0, datagram, at + FileFormat.HEAD, hash.length);
        bytes = contents.size;
        passesLeft--;
        offset = 0;
        return FileFormat.HEAD + hash.length;
    }

    /** Whether its input is a stream, which no later run can send again. */
    public boolean isStream() {
        return contents instanceof StreamContents;
    }

    /** The link's id unless the user gives one. It follows from the contents, so that a sender that is started again has the same. */
    public int usualLinkId() {
        return Math.floorMod(name(), FrameHeader.LINK_IDS);
    }
}
