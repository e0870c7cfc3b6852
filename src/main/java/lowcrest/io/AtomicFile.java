package lowcrest.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;

/**
 * A file that is written under a temporary name beside its own, and then renamed. A kill or a full disk at any moment leaves the
 * name as it was, or with the whole new file. A symbolic link is written through, and a replaced file keeps its {@link Permissions}.
 */
public final class AtomicFile implements Closeable {
    private final Path target;
    private final boolean replaces;
    private final TemporaryFile temporary;
    private boolean published;

    private AtomicFile(Path target, boolean replaces) throws IOException {
        this.target = target;
        this.replaces = replaces;
        temporary = TemporaryFile.beside(target, Permissions.of(target));
    }

    /**
     * Begins a file, and clears its folder of the temporary files that killed processes left.
     *
     * @param replaces whether a file that has the name by the end may be replaced
     */
    public static AtomicFile create(Path file, boolean replaces) throws IOException {
        clearLeftovers(file);
        return new AtomicFile(resolve(file), replaces);
    }

    /**
     * Writes or replaces a whole file. This is for one that is saved again and again, so it does not search the folder: call
     * {@link #clearLeftovers} once.
     */
    public static void write(Path file, byte[] contents) throws IOException {
        try (AtomicFile whole = new AtomicFile(resolve(file), /* replaces= */ true)) {
            whole.append(contents);
            whole.keep();
        } catch (IOException e) {
            throw new IOException(
                    "cannot write " + file + ": " + reason(e) + "; mend that, and run the same command again", e);
        }
    }

    /** Deletes the temporary files that killed processes left in this file's folder. */
    public static void clearLeftovers(Path file) throws IOException {
        TemporaryFile.clearAbandonedBeside(resolve(file));
    }

    /** Returns the absolute path that writing to this name reaches, through any symbolic links. The file need not exist. */
    public static Path resolve(Path file) throws IOException {
        Path absolute = file.toAbsolutePath();
        try {
            // Unlike toRealPath, this fails on a link that the system forbids following.
            Files.getLastModifiedTime(file);
            return file.toRealPath();
        } catch (NoSuchFileException absent) {
            Path folder = absolute.getParent();
            if (Files.isSymbolicLink(absolute)) {
                return resolve(absolute.resolveSibling(Files.readSymbolicLink(absolute)));
            }
            return folder != null && Files.isDirectory(folder)
                    ? folder.toRealPath().resolve(absolute.getFileName())
                    : absolute.normalize();
        }
    }

    /** Gives a written file the target's name, in the same folder, and the permissions of the file that it replaces. */
    public static void rename(Path written, Path target, boolean replaces) throws IOException {
        if (replaces) {
            Permissions old = Permissions.of(target);
            Files.move(written, target, StandardCopyOption.ATOMIC_MOVE);
            // Doing this first would release a temporary file's lock while it could still be taken for a leftover.
            old.giveTo(target);
            return;
        }
        try {
            Files.move(written, target);
        } catch (FileAlreadyExistsException e) {
            throw new IOException("another program has made a file of that name", e);
        }
    }

    /** Says why a write failed, without the temporary name. */
    public static String reason(IOException failure) {
        return failure instanceof NoSuchFileException
                ? "its folder is gone"
                : failure instanceof FileSystemException file
                        ? Objects.requireNonNullElse(file.getReason(), "permission denied")
                        : String.valueOf(failure.getMessage());
    }

    /** Open for reading and writing, until the file is kept or closed. */
    public FileChannel channel() {
        return temporary.channel();
    }

    /** Writes at the channel's position. */
    public void append(byte[] bytes) throws IOException {
        for (ByteBuffer buffer = ByteBuffer.wrap(bytes); buffer.hasRemaining(); ) {
            channel().write(buffer);
        }
    }

    /** Gives the file its name, and leaves it open. */
    public void publish() throws IOException {
        if (!published) {
            rename(temporary.path(), target, replaces);
            published = true;
        }
    }

    /** Forces the file to the disk, gives it its name, and closes it. */
    public void keep() throws IOException {
        channel().force(true);
        publish();
        channel().close();
    }

    /** Deletes the file unless it has its name. Any thread may call this, even while another writes. */
    public void discard() {
        temporary.delete();
    }

    /** Closes the file, and deletes it unless it has its name. */
    @Override
    public void close() throws IOException {
        temporary.close();
    }
}
