package lowcrest.io;

import static java.nio.file.attribute.PosixFilePermission.GROUP_EXECUTE;
import static java.nio.file.attribute.PosixFilePermission.GROUP_READ;
import static java.nio.file.attribute.PosixFilePermission.GROUP_WRITE;
import static java.nio.file.attribute.PosixFilePermission.OTHERS_EXECUTE;
import static java.nio.file.attribute.PosixFilePermission.OTHERS_READ;
import static java.nio.file.attribute.PosixFilePermission.OTHERS_WRITE;
import static java.nio.file.attribute.PosixFilePermission.OWNER_READ;
import static java.nio.file.attribute.PosixFilePermission.OWNER_WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.io.function.IORunnable;
import org.jspecify.annotations.Nullable;

/**
 * Who may use a file, to be passed on to the file that replaces it: its mode, its group and owner as far as this user may give
 * them, and on Linux its access control list. Whatever cannot be passed on leaves the new file narrower, never wider.
 *
 * <p>Changing a file's mode opens and closes it, which releases this process's locks on it. So lock a file afterwards.
 */
public final class Permissions {
    /** The permissions that the system gives any new file. */
    private static final Permissions USUAL = new Permissions(null, Optional.empty());

    private static final List<Set<PosixFilePermission>> GROUP_AND_OTHERS = List.of(
            Set.of(GROUP_READ, OTHERS_READ), Set.of(GROUP_WRITE, OTHERS_WRITE), Set.of(GROUP_EXECUTE, OTHERS_EXECUTE));

    private final @Nullable PosixFileAttributes old;
    private final Optional<AccessList> accessList;

    private Permissions(@Nullable PosixFileAttributes old, Optional<AccessList> accessList) {
        this.old = old;
        this.accessList = accessList;
    }

    /** Reads those of a file. If there is no such file, they are the usual ones. */
    public static Permissions of(Path file) throws IOException {
        if (!isPosix(file) || !Files.isRegularFile(file)) {
            return USUAL;
        }
        PosixFileAttributes old = Files.readAttributes(file, PosixFileAttributes.class);
        // A list's widest grant shows as the group's. Reading it loads native code, which a file that favours nobody is
        // spared.
        boolean favours = !old.permissions().equals(withoutGroup(old.permissions()));
        return new Permissions(old, favours ? Optional.of(AccessList.of(file)) : Optional.empty());
    }

    /** Opens a file that is to take the old one's place. At no moment may others do more with it; its owner may read and write. */
    public FileChannel open(Path file, OpenOption... options) throws IOException {
        if (old == null) {
            return FileChannel.open(file, options);
        }
        FileChannel channel = openPrivate(file, options);
        give(file, old, Set.of(OWNER_READ, OWNER_WRITE));
        return channel;
    }

    /** Gives them to a finished file. */
    void giveTo(Path file) {
        if (old != null) {
            give(file, old, Set.of());
        }
    }

    /** Opens a file which, if it is new, only this user may use. */
    static FileChannel openPrivate(Path file, OpenOption... options) throws IOException {
        FileAttribute<?> mode = PosixFilePermissions.asFileAttribute(Set.of(OWNER_READ, OWNER_WRITE));
        return isPosix(file) ? FileChannel.open(file, Set.of(options), mode) : FileChannel.open(file, options);
    }

    /** The owner comes last, as a file that has been given away may no longer be changed. */
    private void give(Path file, PosixFileAttributes like, Set<PosixFilePermission> extra) {
        PosixFileAttributeView view =
                Files.getFileAttributeView(file, PosixFileAttributeView.class, LinkOption.NOFOLLOW_LINKS);
        boolean samePeople = attempt(() -> view.setGroup(like.group()))
                && accessList.map(list -> list.giveTo(file)).orElse(true);
        Set<PosixFilePermission> mode =
                samePeople ? new HashSet<>(like.permissions()) : withoutGroup(like.permissions());
        mode.addAll(extra);
        attempt(() -> view.setPermissions(mode));
        attempt(() -> view.setOwner(like.owner()));
    }

    /** The mode that is safe whoever is in the group: the group and the others each get only what both had. */
    private static Set<PosixFilePermission> withoutGroup(Set<PosixFilePermission> mode) {
        Set<PosixFilePermission> narrowed = new HashSet<>(mode);
        GROUP_AND_OTHERS.stream().filter(pair -> !mode.containsAll(pair)).forEach(narrowed::removeAll);
        return narrowed;
    }

    /** Returns whether a change worked. Only root may give a file away, and some disks keep no permissions. */
    private static boolean attempt(IORunnable change) {
        try {
            change.run();
            return true;
        } catch (IOException refused) {
            return false;
        }
    }

    private static boolean isPosix(Path file) {
        return file.getFileSystem().supportedFileAttributeViews().contains("posix");
    }
}
