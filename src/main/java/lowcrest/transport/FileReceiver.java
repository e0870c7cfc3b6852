package lowcrest.transport;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.OptionalLong;
import lowcrest.link.SessionSink;
import org.jspecify.annotations.Nullable;

/**
 * Puts datagrams back together in a file that the caller chose. It keeps to the first file that it is offered, and goes on from
 * what an earlier run left of that file, if it was made by a {@link PartialFile}.
 */
public final class FileReceiver implements SessionSink {
    /** Where a transfer stands. */
    public enum Status {
        INCOMPLETE,
        /** Every byte is there, but the hash differs from the sender's. */
        MISMATCH,
        /** Checked and stored. */
        DELIVERED,
        /** The disk failed or is full. */
        UNSTORABLE
    }

    /** What is done with a file whose hash is right, before anyone is told so. */
    interface Keeper {
        void keep() throws IOException;
    }

    private static final long NOT_ASKED = -1;

    private final Assembly assembly;
    private final Holdings holdings;
    private final Keeper keeper;
    private long askedFrom = NOT_ASKED;
    private boolean mayResume = true;
    private volatile boolean joined;
    private volatile long held;
    private volatile long resumed;
    private volatile long dropped;
    private volatile long duplicates;
    private volatile Status status = Status.INCOMPLETE;
    private volatile @Nullable IOException failure;

    /**
     * Starts a transfer that no later run can take up.
     *
     * @param file empty, and open for reading and writing
     * @param stream if not null, gets the bytes in order as soon as they are, which is before the hash can be checked
     */
    public FileReceiver(FileChannel file, @Nullable WritableByteChannel stream) {
        this(new Assembly(file, stream), () -> {});
    }

    FileReceiver(Assembly assembly, Keeper keeper) {
        this.assembly = assembly;
        this.keeper = keeper;
        holdings = assembly.holdings;
        held = holdings.ranges.total();
    }

    /** Before the first datagram, where the sender's identity cannot tell its contents from an earlier run's. */
    public void startAfresh() {
        mayResume = false;
    }

    public Status status() {
        return status;
    }

    /** Why the file is {@link Status#UNSTORABLE}. */
    public Optional<IOException> failure() {
        return Optional.ofNullable(failure);
    }

    /** Of the file being sent, the resumed ones included. */
    public long receivedBytes() {
        return joined ? held : 0;
    }

    /** Those that an earlier run had left. */
    public long resumedBytes() {
        return resumed;
    }

    /** Those that came in this run. */
    public long freshBytes() {
        return Math.max(0, receivedBytes() - resumed);
    }

    /** Bytes that came in a new datagram, but were there already. */
    public long duplicateBytes() {
        return duplicates;
    }

    /** What an earlier run had left of another file. */
    public long droppedBytes() {
        return dropped;
    }

    /** Known once the sender's last datagram has arrived. */
    public OptionalLong size() {
        return joined && holdings.size >= 0 ? OptionalLong.of(holdings.size) : OptionalLong.empty();
    }

    /** In hexadecimal, once delivered. */
    public Optional<String> sha256() {
        return status == Status.DELIVERED ? Optional.of(HexFormat.of().formatHex(holdings.sha256)) : Optional.empty();
    }

    /** What a later run could go on from. */
    long keptBytes() {
        return status == Status.DELIVERED || status == Status.MISMATCH ? 0 : held;
    }

    @Override
    public boolean takesCall(byte[] data, int at, int length) {
        int identityAt = at + FileFormat.HEAD;
        if (length < FileFormat.HEAD + FileFormat.DIGEST_BYTES
                || data[at] != FileFormat.CALL
                || (joined && !holdings.isOf(data, identityAt))) {
            return false;
        } else if (!joined || holdings.knowsOnlyName()) {
            join(
                    Arrays.copyOfRange(data, identityAt, identityAt + FileFormat.DIGEST_BYTES),
                    holdings.isOf(data, identityAt));
        }
        askedFrom = FileFormat.position(data, at + 1);
        return true;
    }

    /** What an earlier run left is given up only for what is surely another file. */
    @Override
    public boolean takesUncalled(int name, boolean ofContents) {
        if (!joined && (ofContents || held == 0 || holdings.isNamed(name))) {
            join(Holdings.identityOf(name), holdings.isNamed(name));
        }
        return holdings.isNamed(name);
    }

    @Override
    @SuppressWarnings("NonAtomicVolatileUpdate") // one writer
    public void accept(int number, byte[] data, int at, int length) {
        if (!joined) {
            join(Holdings.identityOf(0), /* isSame= */ false);
        }
        if (status != Status.INCOMPLETE || length <= FileFormat.HEAD) {
            return;
        }
        askedFrom = NOT_ASKED;
        long position = FileFormat.position(data, at + 1);
        int bytes = length - FileFormat.HEAD;
        try {
            if (data[at] == FileFormat.PIECE) {
                duplicates += assembly.put(position, data, at + FileFormat.HEAD, bytes);
            } else if (data[at] == FileFormat.END && bytes >= FileFormat.DIGEST_BYTES && holdings.size < 0) {
                assembly.setEnd(position, data, at + FileFormat.HEAD);
            }
            held = holdings.ranges.total();
            concludeIfWhole();
        } catch (IOException e) {
            fail(e);
        }
    }

    /** Throws {@link UncheckedIOException} if the file has become unstorable. */
    @Override
    public void flush() {
        try {
            if (status == Status.INCOMPLETE) {
                assembly.flush();
            }
        } catch (IOException e) {
            fail(e);
        }
        IOException cause = failure;
        if (cause != null) {
            throw new UncheckedIOException("cannot write the received file", cause);
        }
    }

    @Override
    public int describe(byte[] note, int room) {
        note[0] = (byte) FileFormat.STATUSES.indexOf(status);
        boolean lists = status == Status.INCOMPLETE
                && askedFrom != NOT_ASKED
                && room >= FileFormat.ANSWER_HEAD + FileFormat.RANGE_BYTES;
        return lists ? holdings.list(askedFrom, note, room) : 1;
    }

    private void join(byte[] identity, boolean isSame) {
        boolean resumes = isSame && (joined || mayResume);
        try {
            if (!joined) {
                resumed = resumes ? held : 0;
                dropped = held - resumed;
                held = resumed;
                joined = true;
            }
            if (!resumes) {
                assembly.begin(identity);
            } else if (holdings.knowsOnlyName() && status == Status.INCOMPLETE) {
                assembly.identify(identity);
            }
            concludeIfWhole();
        } catch (IOException e) {
            fail(e);
        }
    }

    private void concludeIfWhole() throws IOException {
        if (status != Status.INCOMPLETE || !holdings.isWhole()) {
            return;
        }
        assembly.flush();
        if (assembly.matchesHash()) {
            keeper.keep();
            status = Status.DELIVERED;
        } else {
            status = Status.MISMATCH;
        }
    }

    /** The bytes written last are noted if that can still be done, so that a later run has them. */
    private void fail(IOException cause) {
        try {
            assembly.flush();
        } catch (IOException again) {
            cause.addSuppressed(again);
        }
        failure = cause;
        status = Status.UNSTORABLE;
    }
}
