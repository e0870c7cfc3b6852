package lowcrest.io;

import com.sun.jna.LastErrorException;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A file's access control list on Linux, as {@code setfacl} makes it. Java has no call for these. */
final class AccessList {
    private static final String ATTRIBUTE = "system.posix_acl_access";
    private static final int MAX_ATTRIBUTE_BYTES = 1 << 16;
    private static final int ENODATA = 61;
    private static final int ENOTSUP = 95;

    private static final class Libc {
        static {
            Native.register(Platform.C_LIBRARY_NAME);
        }

        static native NativeLong getxattr(String path, String name, byte[] value, NativeLong size)
                throws LastErrorException;

        static native int lsetxattr(String path, String name, byte[] value, NativeLong size, int flags)
                throws LastErrorException;

        static native int lremovexattr(String path, String name) throws LastErrorException;
    }

    /** Empty if the file has no list, and null if that could not be found out. */
    private final byte @Nullable [] entries;

    private AccessList(byte @Nullable [] entries) {
        this.entries = entries;
    }

    static AccessList of(Path file) {
        byte[] value = new byte[MAX_ATTRIBUTE_BYTES];
        try {
            int length = Platform.isLinux()
                    ? Libc.getxattr(file.toString(), ATTRIBUTE, value, new NativeLong(value.length))
                            .intValue()
                    : 0;
            return new AccessList(Arrays.copyOf(value, length));
        } catch (LastErrorException e) {
            return new AccessList(meansNone(e) ? new byte[0] : null);
        } catch (LinkageError noNativeCode) {
            return new AccessList(null);
        }
    }

    /** Puts it in place of any list that the file has from its folder, and returns whether that worked. */
    boolean giveTo(Path file) {
        if (entries == null) {
            return false;
        }
        try {
            if (entries.length > 0) {
                Libc.lsetxattr(file.toString(), ATTRIBUTE, entries, new NativeLong(entries.length), 0);
            } else if (Platform.isLinux()) {
                Libc.lremovexattr(file.toString(), ATTRIBUTE);
            }
            return true;
        } catch (LastErrorException e) {
            return entries.length == 0 && meansNone(e);
        }
    }

    private static boolean meansNone(LastErrorException failure) {
        return failure.getErrorCode() == ENODATA || failure.getErrorCode() == ENOTSUP;
    }
}
