package lowcrest.radio.hackrf;

import com.sun.jna.Pointer;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Bytes on their way between a library's callback and one thread of ours, with no lock. Neither side checks for room. */
final class ByteQueue {
    private static final long NAP_NS = 10_000_000;

    private final byte[] bytes;
    private volatile long written;
    private volatile long read;
    private volatile @Nullable Thread sleeper;

    /** @param capacity a power of two */
    ByteQueue(int capacity) {
        bytes = new byte[capacity];
    }

    int size() {
        return (int) (written - read);
    }

    int room() {
        return bytes.length - size();
    }

    /** Empties the queue. Call it only while the callback is stopped. */
    void clear() {
        read = written;
    }

    /** Our thread sleeps until the callback has next moved bytes, or briefly, unless that has already changed the size. */
    void napWhileSizeIs(int size) {
        sleeper = Thread.currentThread();
        if (size() == size) {
            LockSupport.parkNanos(this, NAP_NS);
        }
        sleeper = null;
    }

    void put(Pointer from, int count) {
        long end = written;
        int first = untilWrap(end, count);
        from.read(0, bytes, index(end), first);
        from.read(first, bytes, 0, count - first);
        written = end + count;
        LockSupport.unpark(sleeper);
    }

    void take(Pointer to, int count) {
        long start = read;
        int first = untilWrap(start, count);
        to.write(0, bytes, index(start), first);
        to.write(first, bytes, 0, count - first);
        read = start + count;
        LockSupport.unpark(sleeper);
    }

    void put(byte[] from, int count) {
        long end = written;
        int first = untilWrap(end, count);
        System.arraycopy(from, 0, bytes, index(end), first);
        System.arraycopy(from, first, bytes, 0, count - first);
        written = end + count;
    }

    void take(byte[] to, int count) {
        long start = read;
        int first = untilWrap(start, count);
        System.arraycopy(bytes, index(start), to, 0, first);
        System.arraycopy(bytes, 0, to, first, count - first);
        read = start + count;
    }

    private int index(long position) {
        return (int) (position & (bytes.length - 1));
    }

    private int untilWrap(long position, int count) {
        return Math.min(count, bytes.length - index(position));
    }
}
