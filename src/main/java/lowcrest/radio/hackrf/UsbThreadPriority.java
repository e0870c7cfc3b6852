package lowcrest.radio.hackrf;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import lowcrest.radio.NativeLibraries;
import org.jspecify.annotations.Nullable;

/**
 * Puts a library's USB thread ahead of others. libhackrf keeps only four transfers in flight, which last 26 ms at 20 MS/s, while every
 * later stage has deep buffers. Linux allows it to root and to users with a {@code nice} limit; elsewhere nothing changes.
 */
final class UsbThreadPriority {
    interface Libc extends Library {
        int setpriority(int which, int who, int nice);
    }

    private static final int NICE = -15;
    private static final @Nullable Libc LIBC =
            Platform.isLinux() ? Native.load(Platform.C_LIBRARY_NAME, Libc.class) : null;

    private @Nullable Thread raised;

    /** For a callback to call each time. It acts once, and not on a thread of ours, which makes the first calls of a burst. */
    void claim() {
        Thread thread = Thread.currentThread();
        if (LIBC != null && !thread.equals(raised) && thread.getName().equals(NativeLibraries.USB_THREAD)) {
            raised = thread;
            LIBC.setpriority(0, 0, NICE); // on Linux, the calling "process" is the thread
        }
    }
}
