package lowcrest.dsp;

/**
 * The bounds checks of the vector kernels. Each kernel checks its whole runs before it starts, so the launcher can switch off the
 * Vector API's check of every load, store and shuffle, which costs up to half the time. An empty run is always in bounds.
 */
public final class Bounds {
    private Bounds() {}

    public static void check(float[] x, int from, long count) {
        within(x.length, from, count);
    }

    /** The same run of two arrays. */
    public static void check(float[] x, float[] y, int from, long count) {
        within(Math.min(x.length, y.length), from, count);
    }

    public static void check(byte[] x, int from, long count) {
        within(x.length, from, count);
    }

    public static void check(short[] x, int from, long count) {
        within(x.length, from, count);
    }

    public static void check(int[] x, int from, long count) {
        within(x.length, from, count);
    }

    private static void within(int length, int from, long count) {
        if ((from < 0 || count > length - from) && count > 0) {
            throw outside(length, from, count);
        }
    }

    private static IndexOutOfBoundsException outside(int length, int from, long count) {
        return new IndexOutOfBoundsException(count + " values from " + from + " do not fit in " + length);
    }
}
