package lowcrest.transport.tunnel;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;

/** The system calls of a TUN interface, on 64-bit Linux. A failure returns −1, and leaves its code in {@link Native#getLastError}. */
final class Libc {
    static {
        Native.register(Platform.C_LIBRARY_NAME);
    }

    private Libc() {}

    static native int open(String path, int flags);

    static native int socket(int domain, int type, int protocol);

    static native int ioctl(int descriptor, long request, Pointer argument);

    static native int poll(Pointer descriptors, long count, int timeoutMs);

    static native long read(int descriptor, Pointer buffer, long count);

    static native long write(int descriptor, Pointer buffer, long count);

    static native int close(int descriptor);

    static native String strerror(int code);
}
