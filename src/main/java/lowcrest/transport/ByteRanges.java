package lowcrest.transport;

import java.util.Arrays;

/** The parts of a file that have arrived, in a fixed amount of memory. */
final class ByteRanges {
    private static final int MAX_RANGES = 1 << 16;

    /** One more than may be asked for, so that a file can always grow from its start. */
    private final long[] starts = new long[MAX_RANGES + 1];

    private final long[] ends = new long[MAX_RANGES + 1];
    private int count;
    private long total;

    /** Whether {@link #add} is sure to take a part that starts here. */
    boolean hasRoomAt(long start) {
        return count < MAX_RANGES || start == 0 || gapFrom(start - 1) >= start;
    }

    /** Adds [start, end), which may overlap what is there; false if the file has too many gaps to note another. */
    boolean add(long start, long end) {
        if (!hasRoomAt(start)) {
            return false;
        }
        int first = firstEndingAfter(start - 1);
        int after = first;
        long from = start;
        long to = end;
        for (; after < count && starts[after] <= end; after++) {
            from = Math.min(from, starts[after]);
            to = Math.max(to, ends[after]);
            total -= ends[after] - starts[after];
        }
        if (after != first + 1) {
            System.arraycopy(starts, after, starts, first + 1, count - after);
            System.arraycopy(ends, after, ends, first + 1, count - after);
            count += first + 1 - after;
        }
        starts[first] = from;
        ends[first] = to;
        total += to - from;
        return true;
    }

    void clear() {
        count = 0;
        total = 0;
    }

    long total() {
        return total;
    }

    /** The first byte at or after this one that is missing. */
    long gapFrom(long position) {
        int index = firstEndingAfter(position);
        return index < count && starts[index] <= position ? ends[index] : position;
    }

    /** The first byte at or after this one that is there; {@code Long.MAX_VALUE} if none is. */
    long heldFrom(long position) {
        int index = firstEndingAfter(position);
        return index < count ? Math.max(position, starts[index]) : Long.MAX_VALUE;
    }

    private int firstEndingAfter(long position) {
        int found = Arrays.binarySearch(ends, 0, count, position);
        return found >= 0 ? found + 1 : -found - 1;
    }
}
