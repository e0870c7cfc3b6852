package lowcrest.transport;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.List;

/**
 * A received file until it is whole: NAME.lowcrest.part beside it, and a {@link Journal} in NAME.lowcrest.state. They outlive a
 * run that fails, so that the next can go on from them. One receiver at a time holds them, by a lock on the state.
 */
public final class PartialFile implements AutoCloseable {
    /** With the longer suffix, a name of this many bytes is still within the usual limit of 255. */
    private static final int LONGEST_NAME_BYTES = 240;

    private static final int SHORTENED_CHARACTERS = 40;
    private static final String DATA_SUFFIX = ".lowcrest.part";
    private static final String STATE_SUFFIX = ".lowcrest.state";

    private final Path target;
    private final boolean replaces;
    private final Path dataPath;
    private final Path statePath;
    private final FileChannel state;
    private final FileChannel data;
    private final FileReceiver receiver;
    private boolean removed;

    /**
     * Opens what an earlier run left for this file, or begins it.
     *
     * @param replaces whether a file that has the name by the end may be replaced
     */
    public PartialFile(Path target, boolean replaces) throws IOException {
        this.target = target;
        this.replaces = replaces;
        dataPath = beside(target, DATA_SUFFIX);
        statePath = beside(target, STATE_SUFFIX);
        if (!replaces && !Files.exists(statePath) && Files.isRegularFile(dataPath) && Files.size(dataPath) > 0) {
            throw new IllegalArgumentException(
                    dataPath + " is in the way, with no state to go on from; add --force to replace it");
        }
        state = open(statePath);
        FileChannel opened = null;
        try {
            lock();
            opened = open(dataPath);
            data = opened;
            receiver = new FileReceiver(load(data), this::publish);
        } catch (IOException | RuntimeException e) {
            state.close();
            if (opened != null) {
                opened.close();
            }
            throw e;
        }
    }

    /** The two that would be written for this file. */
    public static List<Path> filesBeside(Path target) {
        return List.of(beside(target, DATA_SUFFIX), beside(target, STATE_SUFFIX));
    }

    /** It gives the file its name before it says that it is delivered. */
    public FileReceiver receiver() {
        return receiver;
    }

    /** Where the bytes are until then. */
    public Path path() {
        return dataPath;
    }

    /** What a later run could go on from. */
    public long keptBytes() {
        return receiver.keptBytes();
    }

    /** Deletes both files. Any thread may call it. */
    public synchronized void discard() throws IOException {
        if (!removed) {
            removed = true;
            Files.deleteIfExists(dataPath);
            Files.deleteIfExists(statePath);
        }
    }

    /** Leaves both files if they hold anything of use. */
    @Override
    public void close() throws IOException {
        try (state;
                data) {
            if (keptBytes() == 0) {
                discard();
            }
        }
    }

    private static Path beside(Path target, String suffix) {
        String name = target.getFileName().toString();
        byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
        if (bytes.length > LONGEST_NAME_BYTES) {
            name = name.substring(0, name.offsetByCodePoints(0, SHORTENED_CHARACTERS)) + "-"
                    + HexFormat.of().formatHex(FileFormat.newDigest().digest(bytes), 0, 8);
        }
        return target.resolveSibling(name + suffix);
    }

    /** The names can be foreseen, so a link that someone has put in their place is not followed. */
    private static FileChannel open(Path file) throws IOException {
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new IllegalArgumentException(file + " is in the way, and not an ordinary file; remove it");
        }
        return FileChannel.open(
                file,
                StandardOpenOption.CREATE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                LinkOption.NOFOLLOW_LINKS);
    }

    /** A receiver that has just finished deletes the state before it lets go of it. */
    private void lock() throws IOException {
        boolean locked;
        try {
            locked = state.tryLock() != null && Files.exists(statePath);
        } catch (OverlappingFileLockException inThisProcess) {
            locked = false;
        }
        if (!locked) {
            throw new IllegalArgumentException(
                    "another receiver is writing " + target + "; stop it, or write to another name");
        }
    }

    private Assembly load(FileChannel file) throws IOException {
        try {
            return new Assembly(file, new Journal(state));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "cannot go on from " + statePath + ": " + e.getMessage() + "; delete it to start afresh", e);
        }
    }

    private synchronized void publish() throws IOException {
        data.force(true);
        data.close();
        if (replaces) {
            Files.move(dataPath, target, StandardCopyOption.ATOMIC_MOVE);
        } else if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
            throw new IOException("another program has made a file of that name");
        } else {
            Files.move(dataPath, target);
        }
        discard();
    }
}
