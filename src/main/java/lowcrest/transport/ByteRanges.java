package lowcrest.transport;

import java.util.Arrays;

/** The parts of a file that have arrived, in a fixed amount of memory. */
final class ByteRanges {
    private static final int MAX_RANGES = 1 << 16;

    private final long[] starts = new long[MAX_RANGES];
    private final long[] ends = new long[MAX_RANGES];
    private int count;
    private long total;

    /** Adds [start, end); false if it overlaps what is there, or if the file has too many gaps to note another. */
    boolean add(long start, long end) {
        int found = Arrays.binarySearch(starts, 0, count, start);
        int next = -found - 1;
        if (found >= 0 || (next > 0 && ends[next - 1] > start) || (next < count && starts[next] < end)) {
            return false;
        }
        boolean joinsPrevious = next > 0 && ends[next - 1] == start;
        boolean joinsNext = next < count && starts[next] == end;
        if (joinsPrevious && joinsNext) {
            ends[next - 1] = ends[next];
            move(next + 1, next);
        } else if (joinsPrevious) {
            ends[next - 1] = end;
        } else if (joinsNext) {
            starts[next] = start;
        } else if (count == MAX_RANGES) {
            return false;
        } else {
            move(next, next + 1);
            starts[next] = start;
            ends[next] = end;
        }
        total += end - start;
        return true;
    }

    long total() {
        return total;
    }

    /** How far the file is whole from its start. */
    long prefix() {
        return count > 0 && starts[0] == 0 ? ends[0] : 0;
    }

    private void move(int from, int to) {
        System.arraycopy(starts, from, starts, to, count - from);
        System.arraycopy(ends, from, ends, to, count - from);
        count += to - from;
    }
}
