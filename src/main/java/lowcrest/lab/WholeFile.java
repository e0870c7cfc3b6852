package lowcrest.lab;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.UUID;

/** Replaces a file again and again, so that a kill or a full disk at any moment leaves it whole: as it was, or as it is now. */
public final class WholeFile {
    private WholeFile() {}

    public static void write(Path file, byte[] contents) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(contents);
        Path temporary = temporaryFor(file);
        try {
            try (FileChannel channel =
                    FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                while (bytes.hasRemaining()) {
                    channel.write(bytes);
                }
                channel.force(true);
            }
            Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            temporary.toFile().delete();
            throw new IOException(
                    "cannot write " + file + ": " + reason(e) + "; mend that, and run the same command again", e);
        }
    }

    /** A hidden name beside the file's own, and so on a disk where a rename is atomic. */
    public static Path temporaryFor(Path file) {
        return file.resolveSibling(".lowcrest-" + UUID.randomUUID() + ".part");
    }

    /** Why a write failed, without the temporary name. */
    public static String reason(IOException failure) {
        return failure instanceof NoSuchFileException
                ? "its folder is gone"
                : failure instanceof FileSystemException file
                        ? Objects.requireNonNullElse(file.getReason(), "permission denied")
                        : String.valueOf(failure.getMessage());
    }
}
