package lowcrest.transport.file;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import lowcrest.io.Units;
import lowcrest.link.DatagramSource;
import lowcrest.link.arq.SessionSink;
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

    private static final long NOT_ASKED = -1;

    private final Store store;
    private final byte[] offered = new byte[FileFormat.DIGEST_BYTES];
    /** Of the file that it has taken; null until it has taken one. */
    private byte @Nullable [] identity;
    /** Null until it has taken a file, and if that could not be stored. */
    private volatile @Nullable Assembly assembly;

    private long askedFrom = NOT_ASKED;
    private volatile long held;
    private volatile long resumed;

    /** Bytes that came, but were not kept or acknowledged: they would have made too many gaps, or lay too far ahead. */
    private volatile long refused;

    private volatile long duplicates;
    private volatile Status status = Status.INCOMPLETE;
    private volatile @Nullable IOException failure;

    /**
     * Starts a transfer that no later run can take up.
     *
     * @param file empty, and open for reading and writing
     * @param stream if not null, gets the bytes in order as soon as they are, which is before the hash can be checked
     */
    public FileReceiver(SeekableByteChannel file, @Nullable WritableByteChannel stream) {
        this(new Store.Scratch(new Assembly(file, stream)));
    }

    FileReceiver(Store store) {
        this.store = store;
    }

    public Status status() {
        return status;
    }

    /** Why the file is {@link Status#UNSTORABLE}. */
    public Optional<IOException> failure() {
        return Optional.ofNullable(failure);
    }

    /** The bytes held of the file being sent, the resumed ones included. */
    public long receivedBytes() {
        return held;
    }

    /** The bytes that an earlier run had left. */
    public long resumedBytes() {
        return resumed;
    }

    /** The bytes that came in this run. */
    public long freshBytes() {
        return Math.max(0, receivedBytes() - resumed);
    }

    /** Bytes that came in a new datagram, but were there already. */
    public long duplicateBytes() {
        return duplicates;
    }

    /** Known once the sender's last datagram has arrived. */
    public OptionalLong size() {
        Assembly file = assembly;
        return file != null && file.holdings.size >= 0 ? OptionalLong.of(file.holdings.size) : OptionalLong.empty();
    }

    /** In hexadecimal, once delivered. */
    public Optional<String> sha256() {
        return Optional.ofNullable(status == Status.DELIVERED ? assembly : null)
                .map(file -> HexFormat.of().formatHex(file.holdings.sha256));
    }

    @Override
    public boolean takesCall(byte[] data, int at, int length) {
        if (length < FileFormat.HEAD + FileFormat.DIGEST_BYTES || data[at] != FileFormat.CALL) {
            return false;
        }
        System.arraycopy(data, at + FileFormat.HEAD, offered, 0, offered.length);
        if (identity != null && !Identity.agree(identity, offered)) {
            return false;
        } else if (identity == null || Identity.isOnlyName(identity)) {
            take(offered.clone());
        }
        askedFrom = FileFormat.position(data, at + 1);
        return true;
    }

    /** While a partial file is kept, it passes over datagrams that do not say what they carry, and waits for a call that does. */
    @Override
    public boolean takesUncalled(int name, boolean ofContents) {
        if (identity == null
                && (ofContents
                        || store.latest().ranges.total() == 0
                        || store.latest().isNamed(name))) {
            take(Identity.ofName(name));
        }
        return identity != null && Identity.name(identity) == name;
    }

    @Override
    @SuppressWarnings("NonAtomicVolatileUpdate") // one writer
    public boolean offer(int number, byte[] data, int at, int length) {
        if (identity == null) {
            take(Identity.ofName(0));
        }
        Assembly file = unfinished();
        if (file == null || length <= FileFormat.HEAD) {
            return status != Status.UNSTORABLE;
        }
        askedFrom = NOT_ASKED;
        long position = FileFormat.position(data, at + 1);
        int bytes = length - FileFormat.HEAD;
        try {
            if (data[at] == FileFormat.PIECE) {
                if (!file.hasRoomFor(position, bytes, Integer.toUnsignedLong(number) * DatagramSource.MAX_BYTES)) {
                    refused += bytes;
                    return false;
                }
                duplicates += file.put(position, data, at + FileFormat.HEAD, bytes);
            } else if (data[at] == FileFormat.END && bytes >= FileFormat.DIGEST_BYTES && file.holdings.size < 0) {
                file.setEnd(position, data, at + FileFormat.HEAD);
            }
            held = file.holdings.ranges.total();
            concludeIfWhole(file);
            return true;
        } catch (IOException e) {
            fail(e);
            return false;
        }
    }

    /** Throws {@link UncheckedIOException} if the file has become unstorable. */
    @Override
    public void flush() {
        Assembly file = unfinished();
        try {
            if (file != null) {
                file.flush();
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
        Assembly file = unfinished();
        return file != null && askedFrom != NOT_ASKED && room >= FileFormat.ANSWER_HEAD + FileFormat.RANGE_BYTES
                ? file.holdings.list(askedFrom, note, room)
                : 1;
    }

    private @Nullable Assembly unfinished() {
        return status == Status.INCOMPLETE ? assembly : null;
    }

    /** Takes the first file, or learns the whole identity of one that was known by its name. */
    private void take(byte[] wanted) {
        try {
            boolean first = identity == null;
            identity = wanted;
            if (first) {
                Assembly found = store.turnTo(wanted);
                resumed = found.holdings.ranges.total();
                held = resumed;
                assembly = found;
            }
            Assembly file = unfinished();
            if (file != null) {
                identity = file.identify(wanted);
                concludeIfWhole(file);
            }
        } catch (IOException e) {
            fail(e);
        }
    }

    private void concludeIfWhole(Assembly file) throws IOException {
        if (!file.holdings.isWhole()) {
            return;
        }
        file.flush();
        if (file.matchesHash()) {
            store.keep();
            status = Status.DELIVERED;
        } else {
            status = Status.MISMATCH;
        }
    }

    /** The bytes written last are noted if that can still be done, so that a later run has them. */
    private void fail(IOException cause) {
        Assembly file = assembly;
        try {
            if (file != null) {
                file.flush();
            }
        } catch (IOException again) {
            cause.addSuppressed(again);
        }
        failure = cause;
        status = Status.UNSTORABLE;
    }

    /** What is wrong with a file that was not delivered. */
    public String shortfall() {
        OptionalLong size = size();

        String refusal = refused == 0
                ? ""
                : " (" + Units.count(refused, "byte") + " came but could not be kept: too many gaps, or too far ahead)";
        if (status() == Status.MISMATCH) {
            return "the file's SHA-256 differs from the sender's";
        } else if (size.isPresent()) {
            return Units.count(size.getAsLong() - receivedBytes(), "byte")
                    + String.format(Locale.ROOT, " of %,d never arrived", size.getAsLong())
                    + refusal;
        }
        return Units.count(receivedBytes(), "byte") + " arrived, but not the file's end" + refusal;
    }

    public boolean isDelivered() {
        return status == Status.DELIVERED;
    }

    /** What crossed the air in this run, if the file was delivered. */
    public long goodBytes() {
        return isDelivered() ? freshBytes() : 0;
    }
}
