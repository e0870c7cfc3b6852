package lowcrest.transport.file;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import lowcrest.fault.BadInput;
import lowcrest.io.AtomicFile;
import lowcrest.io.Permissions;

/**
 * A received file until it is whole: its bytes and their {@link Journal}, in two files beside the output. They outlive a run that
 * fails, so that the next can go on from them. Each file that has been begun for an output has its own pair, under a
 * {@linkplain PartialNames number}. One receiver at a time holds them all, by a lock on the state of number 0.
 */
public final class PartialFile implements Store, AutoCloseable {
    /** The locked states. Opening and closing one a second time would release this process's lock. */
    private static final Set<Path> LOCKED = ConcurrentHashMap.newKeySet();

    /** A pair that is open, and how much it held then. */
    private record Part(int number, FileChannel data, FileChannel state, Assembly assembly, long foundBytes) {}

    private final PartialNames names;
    private final boolean replaces;
    private final Permissions permissions;
    private final FileChannel firstState;
    /** The identity of the file in each pair that holds bytes. */
    private final Map<Integer, byte[]> found = new TreeMap<>();

    private final FileReceiver receiver;
    private Part part;
    private boolean resumable = true;
    private boolean left;

    /**
     * Opens what earlier runs left for this output. It reads the latest file now, as that is the likeliest to be sent.
     *
     * @param replaces whether a file that has the name by the end may be replaced
     */
    public PartialFile(Path target, boolean replaces) throws IOException {
        this.replaces = replaces;
        names = new PartialNames(target);
        Path data = names.data(0);
        if (!replaces && !Files.exists(names.state(0)) && holdsBytes(data)) {
            throw new BadInput(data + " is in the way, with no state to go on from; add `force` to replace it");
        }
        permissions = Permissions.of(target);
        firstState = lock();
        try {
            for (int number : names.numbers()) {
                survey(number);
            }
            part = open(found.keySet().stream()
                    .max(Comparator.comparingLong(
                            number -> names.state(number).toFile().lastModified()))
                    .orElse(0));
        } catch (IOException | RuntimeException e) {
            unlock();
            throw e;
        }
        receiver = new FileReceiver(this);
    }

    /** The files that a receiver for this output may write, besides new ones. */
    public static List<Path> filesBeside(Path target) throws IOException {
        PartialNames names = new PartialNames(target);
        return names.numbers().stream()
                .flatMap(number -> Stream.of(names.data(number), names.state(number)))
                .toList();
    }

    /**
     * Turns resuming off, for a sender whose identity cannot tell its contents from an earlier run's. What this run receives is
     * then not kept for a later one. Call it before the first datagram.
     */
    public synchronized void startAfresh() {
        resumable = false;
    }

    /** The receiver that fills it, which gives the file its name before it says that it is delivered. */
    public FileReceiver receiver() {
        return receiver;
    }

    /** Where the bytes of the file being received are; before one is heard, those of the latest. */
    public synchronized Path path() {
        return names.data(part.number);
    }

    /** What a later run could go on from, in {@link #path}. */
    public synchronized long keptBytes() {
        FileReceiver.Status status = receiver.status();
        return status == FileReceiver.Status.DELIVERED || status == FileReceiver.Status.MISMATCH
                ? 0
                : Math.max(part.foundBytes, resumable ? receiver.receivedBytes() : 0);
    }

    /** Where earlier runs left bytes of other files. */
    public synchronized List<Path> others() {
        return found.keySet().stream()
                .filter(number -> number != part.number)
                .map(names::data)
                .toList();
    }

    /** Deletes the files that hold nothing of use, at the end of a run. Any thread may call it. */
    public synchronized void leave() throws IOException {
        leave(keptBytes() > 0);
    }

    @Override
    public synchronized void close() throws IOException {
        try {
            leave();
            close(part);
        } finally {
            unlock();
        }
    }

    /** The state of number 0 is deleted last and only once, since another receiver may start as soon as it is gone. */
    private void leave(boolean keepsPart) throws IOException {
        if (!left) {
            left = true;
            if (!keepsPart) {
                delete(part.number);
            }
            if (part.number != 0 && !found.containsKey(0)) {
                delete(0);
            }
        }
    }

    /** A receiver that has just finished deletes the state before it lets go of it. */
    private FileChannel lock() throws IOException {
        Path path = names.state(0);
        if (LOCKED.add(path)) {
            FileChannel state = null;
            boolean locked = false;
            try {
                state = open(path);
                locked = state.tryLock() != null && Files.exists(path);
                if (locked) {
                    return state;
                }
            } finally {
                if (!locked) {
                    LOCKED.remove(path);
                    if (state != null) {
                        state.close();
                    }
                }
            }
        }
        throw new BadInput("another receiver is writing " + names.target() + "; stop it, or write to another name");
    }

    private void unlock() throws IOException {
        firstState.close();
        LOCKED.remove(names.state(0));
    }

    /** Notes whose bytes a pair holds. A numbered state whose bytes the user has deleted goes too. */
    private void survey(int number) throws IOException {
        Path path = names.state(number);
        byte[] identity = null;
        try {
            if (number == 0) {
                identity = new Journal(firstState).readIdentity();
            } else if (Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS) && Files.isReadable(path)) {
                try (FileChannel state = FileChannel.open(path)) {
                    identity = new Journal(state).readIdentity();
                }
            }
        } catch (BadInput e) {
            throw new BadInput("cannot go on from " + path + ": " + e.getMessage() + "; delete it to start afresh", e);
        }
        if (identity != null && holdsBytes(names.data(number))) {
            found.put(number, identity);
        } else if (identity != null && number != 0) {
            delete(number);
        }
    }

    private Part open(int number) throws IOException {
        FileChannel state = number == 0 ? firstState : open(names.state(number));
        FileChannel data = null;
        try {
            data = open(names.data(number));
            Assembly assembly = new Assembly(data, new Journal(state));
            return new Part(number, data, state, assembly, assembly.holdings.ranges.total());
        } catch (IOException | RuntimeException e) {
            if (data != null) {
                data.close();
            }
            if (number != 0) {
                state.close();
            }
            throw e;
        }
    }

    /** The names can be foreseen, so a link that someone has put in their place is not followed. */
    private FileChannel open(Path file) throws IOException {
        if (exists(file) && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new BadInput(file + " is in the way, and not an ordinary file; remove it");
        }
        return permissions.open(
                file,
                StandardOpenOption.CREATE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                LinkOption.NOFOLLOW_LINKS);
    }

    private static void close(Part part) throws IOException {
        part.data.close();
        if (part.number != 0) {
            part.state.close();
        }
    }

    private void delete(int number) throws IOException {
        Files.deleteIfExists(names.data(number));
        Files.deleteIfExists(names.state(number));
    }

    private static boolean exists(Path file) {
        return Files.exists(file, LinkOption.NOFOLLOW_LINKS);
    }

    private static boolean holdsBytes(Path file) throws IOException {
        return Files.isRegularFile(file) && Files.size(file) > 0;
    }

    @Override
    public Holdings latest() {
        return part.assembly.holdings;
    }

    @Override
    public synchronized Assembly turnTo(byte[] identity) throws IOException {
        if (left) {
            throw new ClosedChannelException();
        }
        int number = found.entrySet().stream()
                .filter(pair -> resumable && Identity.agree(pair.getValue(), identity))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(-1);
        if (number < 0) {
            moveTo(part.foundBytes == 0 ? part.number : freeNumber());
            part.assembly.begin(identity);
        } else {
            moveTo(number);
        }
        return part.assembly;
    }

    private int freeNumber() {
        int number = 0;
        while (number == 0 ? found.containsKey(0) : exists(names.data(number)) || exists(names.state(number))) {
            number++;
        }
        return number;
    }

    private void moveTo(int number) throws IOException {
        if (number != part.number) {
            Part earlier = part;
            part = open(number);
            close(earlier);
        }
    }

    @Override
    public synchronized void keep() throws IOException {
        part.data.force(true);
        part.data.close();
        AtomicFile.rename(path(), names.target(), replaces);
        leave(/* keepsPart= */ false);
    }
}
