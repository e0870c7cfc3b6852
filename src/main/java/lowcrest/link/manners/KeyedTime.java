package lowcrest.link.manners;

/**
 * How long a transmitter has been on, in a sliding window. It is kept in short slices of time, and a slice that a window only touches
 * counts whole, so the sum is never too low. Times are in samples.
 */
final class KeyedTime {
    private static final int SLICES_IN_ALLOWANCE = 200;
    private static final int MOST_SLICES = 200_000;

    final long window;
    final long allowance;
    private final long slice;

    /** A ring of all the keyed time before each slice. */
    private final long[] before;

    private long newest;
    private long total;
    private long most;

    KeyedTime(long window, long allowance) {
        this.window = window;
        this.allowance = allowance;
        slice = 1 + Math.max(allowance / SLICES_IN_ALLOWANCE, window / MOST_SLICES);
        before = new long[(int) (window / slice) + 3];
    }

    /** Enters a time that lies after all that were entered before. */
    void add(long from, long to) {
        for (; newest < to / slice; newest++) {
            before[place(newest + 1)] = total + Math.max(0, (newest + 1) * slice - from);
        }
        total += to - from;
        most = Math.max(most, since(to - window));
    }

    /** Whether the transmitter may be on for so long from this time. The fullest window is the one that ends with it. */
    boolean allows(long start, long length) {
        return since(start + length - window) + length <= allowance;
    }

    /** Returns the first time from {@code from} at which it {@link #allows} a length that is within the allowance. */
    long earliest(long from, long length) {
        for (long n = newest; n >= oldest(); n--) {
            if (since(n * slice) + length > allowance) {
                return Math.max(from, clearAt(n * slice) - length);
            }
        }
        return from;
    }

    /** Returns the end of the first window in which this time no longer counts. */
    long clearAt(long time) {
        return (time / slice + 1) * slice + window;
    }

    /** Returns the share of the fullest window so far. */
    double mostShare() {
        return (double) most / window;
    }

    private long since(long time) {
        long first = Math.max(oldest(), Math.floorDiv(time, slice));
        return first > newest ? 0 : total - before[place(first)];
    }

    private long oldest() {
        return Math.max(0, newest - before.length + 1);
    }

    private int place(long number) {
        return (int) (number % before.length);
    }
}
