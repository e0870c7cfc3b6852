package lowcrest.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;

/**
 * A private folder of plain files, in the system's temporary folder. It is named after a {@link TemporaryFile}, whose lock shows
 * that it is in use. If its process is killed, the next to make one deletes it.
 */
public final class TemporaryFolder implements Closeable {
    private final TemporaryFile guard;

    private TemporaryFolder(TemporaryFile guard) {
        this.guard = guard;
    }

    public static TemporaryFolder create() throws IOException {
        Path name = TemporaryFile.systemFolder().resolve("folder");
        TemporaryFile.clearAbandonedBeside(name);
        TemporaryFile guard = TemporaryFile.beside(name, Permissions.USUAL);
        try {
            Path folder = folderOf(guard.path());
            Files.createDirectory(folder, Permissions.initially(folder, "rwx------"));
        } catch (IOException e) {
            guard.close();
            throw e;
        }
        return new TemporaryFolder(guard);
    }

    public Path path() {
        return folderOf(guard.path());
    }

    /** Deletes the folder and its files. */
    @Override
    public void close() throws IOException {
        try (guard) {
            delete(path());
        }
    }

    /** Deletes the folder of an abandoned guard, if it has one. Another user's stays, as that user could swap it for a link. */
    static void deleteFolderOf(Path guard) throws IOException {
        Path folder = folderOf(guard);
        if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
                && Files.getOwner(folder, LinkOption.NOFOLLOW_LINKS).equals(thisUser(folder))) {
            delete(folder);
        }
    }

    /** The owner of a new file, which is known even for a user who has no name, as in a container. */
    private static UserPrincipal thisUser(Path beside) throws IOException {
        try (TemporaryFile probe = TemporaryFile.beside(beside, Permissions.USUAL)) {
            return Files.getOwner(probe.path());
        }
    }

    private static void delete(Path folder) throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
            for (Path file : files) {
                Files.delete(file);
            }
        }
        Files.delete(folder);
    }

    private static Path folderOf(Path guard) {
        return guard.resolveSibling(guard.getFileName() + ".d");
    }
}
