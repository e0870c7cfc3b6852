package lowcrest.lab.sweep;

/**
 * The work of one point of a sweep, in numbered batches. A batch depends only on its number, and comes to a row of counts. Rows
 * are added as whole numbers, so it does not matter where each was run, or how they are grouped.
 */
public interface Batches {
    /** What {@link #wanted} says of a point that always runs all its batches. */
    long ALL = Long.MAX_VALUE;

    /** The most batches that the point can need. */
    long count();

    /** The length of a row. */
    int width();

    /** Called on any thread. It may give up early once the sweeper is stopped. */
    long[] run(long batch);

    /** The point ends early with this many errors. */
    default long wanted() {
        return ALL;
    }

    /** The errors in a sum of rows, as {@link #wanted} counts them. */
    default double found(long[] sums) {
        return 0;
    }
}
