package lowcrest.radio.hackrf;

import lowcrest.radio.NativeLibraries;
import lowcrest.radio.Niceness;
import org.jspecify.annotations.Nullable;

/**
 * Puts a library's USB thread ahead of others. libhackrf keeps only four transfers in flight, which last 26 ms at 20 MS/s, while every
 * later stage has deep buffers. Linux allows it to root and to users with a {@code nice} limit; elsewhere nothing changes.
 */
final class UsbThreadPriority {

    private static final int NICE = -15;

    private @Nullable Thread raised;

    /** For a callback to call each time. It acts once, and not on a thread of ours, which makes the first calls of a burst. */
    void claim() {
        Thread thread = Thread.currentThread();
        if (!thread.equals(raised) && thread.getName().equals(NativeLibraries.USB_THREAD)) {
            raised = thread;
            Niceness.setForThisThread(NICE);
        }
    }
}
