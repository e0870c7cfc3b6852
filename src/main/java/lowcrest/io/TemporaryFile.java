package lowcrest.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * A hidden file that its process keeps locked. The system releases the lock however the process ends, so a later run can tell a
 * leftover from a file in use. Each field of the name is eight hexadecimal digits:
 *
 * <pre>
 *   .lowcrest-HOST-TARGET-PROCESS-RANDOM.part
 * </pre>
 *
 * HOST stands for the user and the machine, and TARGET for the user and the name of the file to be.
 */
public record TemporaryFile(Path path, FileChannel channel) implements Closeable {
    private static final Pattern NAME = Pattern.compile(
            "\\.lowcrest-(?<host>[0-9a-f]{8})-(?<target>[0-9a-f]{8})-(?<process>[0-9a-f]{8})-[0-9a-f]{8}\\.part");

    private static final String HOST = tag(hostName());
    private static final String PROCESS = tag(
            ProcessHandle.current().pid() + " " + ProcessHandle.current().info().startInstant());

    /** The lock is on a byte that no file reaches, because Windows would keep readers from a locked one. */
    private static final long LOCKED_BYTE = Long.MAX_VALUE - 1;

    /** Another machine's leftover must also have lain unwritten for so long. */
    private static final Duration QUIET = Duration.ofMinutes(1);

    /** Opens a private file in the system's temporary folder. It has no name, so it goes with the process however that ends. */
    public static FileChannel nameless() throws IOException {
        return Permissions.openPrivate(
                nameBeside(Path.of(System.getProperty("java.io.tmpdir"), "nameless")
                        .toAbsolutePath()),
                StandardOpenOption.CREATE_NEW,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    /** Makes an empty one in the target's folder, where a rename is atomic. */
    static TemporaryFile beside(Path target, Permissions permissions) throws IOException {
        while (true) {
            Path path = nameBeside(target);
            FileChannel channel = permissions.open(
                    path, StandardOpenOption.CREATE_NEW, StandardOpenOption.READ, StandardOpenOption.WRITE);
            // Until it is locked, another process may take it for a leftover and delete it.
            if (lock(channel) && Files.exists(path)) {
                return new TemporaryFile(path, channel);
            }
            new TemporaryFile(path, channel).close();
        }
    }

    /**
     * Deletes this user's leftovers in the target's folder. A shared disk may not show one machine's locks to another, so another
     * machine's are deleted only if they were for this same target.
     */
    static void clearAbandonedBeside(Path target) {
        String targetTag = tag(target.getFileName());
        try (DirectoryStream<Path> files = Files.newDirectoryStream(target.resolveSibling("."), ".lowcrest-*.part")) {
            for (Path file : files) {
                Matcher name = NAME.matcher(file.getFileName().toString());
                boolean known = name.matches();
                boolean local = known && name.group("host").equals(HOST);
                // This process's own files must not even be opened: closing one again would release its lock.
                if (local
                        ? !name.group("process").equals(PROCESS)
                        : known && name.group("target").equals(targetTag)) {
                    clearIfAbandoned(file, local);
                }
            }
        } catch (IOException | DirectoryIteratorException unlistable) {
            // A folder can be written without being listed. If it cannot be written, the write says why.
        }
    }

    /** Removes the name, if the file still has it. */
    void delete() {
        path.toFile().delete();
    }

    @Override
    public void close() throws IOException {
        delete();
        channel.close();
    }

    private static void clearIfAbandoned(Path file, boolean local) {
        try {
            BasicFileAttributes found =
                    Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            boolean quiet = found.lastModifiedTime().toInstant().plus(QUIET).isBefore(Instant.now());
            if (!found.isRegularFile() || !(local || quiet)) {
                return;
            }
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, LinkOption.NOFOLLOW_LINKS)) {
                if (channel.tryLock(LOCKED_BYTE, 1, /* shared= */ true) != null) {

                    Files.delete(file);
                }
            }
        } catch (IOException | OverlappingFileLockException unsure) {
            // What cannot be shown to be abandoned stays.
        }
    }

    /** False if another process has the lock. On a disk with no locks nobody gets one, so nothing there is ever cleared. */
    private static boolean lock(FileChannel channel) {
        try {
            return channel.tryLock(LOCKED_BYTE, 1, /* shared= */ false) != null;
        } catch (IOException unsupported) {
            return true;
        }
    }

    private static Path nameBeside(Path target) {
        return target.resolveSibling(
                String.join("-", ".lowcrest", HOST, tag(target.getFileName()), PROCESS, tag(UUID.randomUUID()))
                        + ".part");
    }

    /** Eight hexadecimal digits for a thing and this user. */
    private static String tag(Object thing) {
        CRC32 crc = new CRC32();
        crc.update((System.getProperty("user.name") + " " + thing).getBytes(StandardCharsets.UTF_8));
        return HexFormat.of().toHexDigits((int) crc.getValue());
    }

    /** Java's own call for this asks a name server, and may wait for seconds. */
    private static String hostName() {
        try {
            return Files.readString(Path.of("/proc/sys/kernel/hostname"));
        } catch (IOException notLinux) {
            return System.getenv().getOrDefault("COMPUTERNAME", "");
        }
    }
}
