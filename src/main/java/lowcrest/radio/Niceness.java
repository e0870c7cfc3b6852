package lowcrest.radio;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import org.jspecify.annotations.Nullable;

/** Sets a thread's priority on Linux, where Java's own priorities do nothing. Elsewhere, and where a rise is not allowed, nothing changes. */
public final class Niceness {
    interface Libc extends Library {
        int setpriority(int which, int who, int nice);
    }

    private static final @Nullable Libc LIBC =
            Platform.isLinux() ? Native.load(Platform.C_LIBRARY_NAME, Libc.class) : null;

    private Niceness() {}

    /** From −20, ahead of all others, to 19. */
    public static void setForThisThread(int nice) {
        if (LIBC != null) {
            LIBC.setpriority(0, 0, nice); // on Linux, the calling "process" is the thread
        }
    }
}
