package lowcrest.transport.file;

import java.util.Arrays;

/**
 * The parts of a file that have arrived, in at most 16 MiB. They are sorted in a gap buffer: its free slots lie where the last
 * part was added, so a pass through the file moves each part only once.
 */
final class ByteRanges {
    static final int MAX_RANGES = 1 << 20;

    /** Only a file with more gaps than this makes the arrays grow. */
    private static final int FIRST_CAPACITY = 1 << 16;

    private long[] starts = new long[FIRST_CAPACITY];
    private long[] ends = new long[FIRST_CAPACITY];
    /** The slots from {@code freeFrom} up to {@code freeTo} are unused. */
    private int freeFrom;

    private int freeTo = FIRST_CAPACITY;
    private long total;

    /** Whether {@link #add} would take [start, end). It always takes what starts at the first missing byte. */
    boolean hasRoomFor(long start, long end) {
        return freeFrom + starts.length - freeTo < MAX_RANGES || start == 0 || heldFrom(start - 1) <= end;
    }

    /** Adds [start, end), which may overlap what is there; false if the file has too many gaps to note another. */
    boolean add(long start, long end) {
        if (!hasRoomFor(start, end)) {
            return false;
        }
        freeBefore(firstEndingAfter(start - 1));
        long from = start;
        long to = end;
        for (; freeTo < starts.length && starts[freeTo] <= end; freeTo++) {
            from = Math.min(from, starts[freeTo]);
            to = Math.max(to, ends[freeTo]);
            total -= ends[freeTo] - starts[freeTo];
        }
        if (freeFrom == freeTo) {
            grow();
        }
        starts[freeFrom] = from;
        ends[freeFrom++] = to;
        total += to - from;
        return true;
    }

    void clear() {
        freeFrom = 0;
        freeTo = starts.length;
        total = 0;
    }

    long total() {
        return total;
    }

    /** The first byte at or after this one that is missing. */
    long gapFrom(long position) {
        int slot = firstEndingAfter(position);
        return slot < starts.length && starts[slot] <= position ? ends[slot] : position;
    }

    /** The first byte at or after this one that is there; {@code Long.MAX_VALUE} if none is. */
    long heldFrom(long position) {
        int slot = firstEndingAfter(position);
        return slot < starts.length ? Math.max(position, starts[slot]) : Long.MAX_VALUE;
    }

    /** Returns a slot that is in use, or the arrays' length. */
    private int firstEndingAfter(long position) {
        int found = freeFrom > 0 && ends[freeFrom - 1] > position
                ? Arrays.binarySearch(ends, 0, freeFrom, position)
                : Arrays.binarySearch(ends, freeTo, ends.length, position);
        return found >= 0 ? found + 1 : -found - 1;
    }

    /** Moves the free slots to just before the part in this slot. */
    private void freeBefore(int slot) {
        int free = freeTo - freeFrom;
        if (slot < freeFrom) {
            move(slot, slot + free, freeFrom - slot);
            freeFrom = slot;
        } else {
            move(freeTo, freeFrom, slot - freeTo);
            freeFrom = slot - free;
        }
        freeTo = freeFrom + free;
    }

    /** The slot beyond the limit is for a part that starts the file. */
    private void grow() {
        int length = starts.length;
        int added = 2 * length < MAX_RANGES ? length : MAX_RANGES + 1 - length;
        starts = Arrays.copyOf(starts, length + added);
        ends = Arrays.copyOf(ends, length + added);
        move(freeTo, freeTo + added, length - freeTo);
        freeTo += added;
    }

    private void move(int from, int to, int count) {
        System.arraycopy(starts, from, starts, to, count);
        System.arraycopy(ends, from, ends, to, count);
    }
}
