package lowcrest.lab.sweep;

import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;

/**
 * The work of one point of a sweep, in numbered batches. A batch depends only on its number, and comes to a row of counts. Rows
 * are added as whole numbers, so it does not matter where each was run, or how they are grouped.
 *
 * @param count the most batches that the point can need
 * @param width the length of a row
 * @param batch runs one by its number, on any thread; it may give up early once the sweeper is stopped
 * @param wanted the point ends early with this many errors
 * @param found counts those errors in a sum of rows
 */
public record Batches(long count, int width, LongFunction<long[]> batch, long wanted, ToDoubleFunction<long[]> found) {
    /** What {@link #wanted} says of a point that always runs all its batches. */
    public static final long ALL = Long.MAX_VALUE;
}
