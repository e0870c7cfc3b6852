package lowcrest.lab.sweep;

import java.util.NavigableSet;
import lowcrest.fault.BadInput;

/**
 * One of the parts that a sweep is split into. The shards take each point's batches in turn, so all advance through it together.
 *
 * @param number from 1 to {@code count}
 */
public record Shard(int number, int count) {
    static final int MAX_COUNT = 10_000;
    public static final Shard WHOLE = new Shard(1, 1);

    public Shard {
        if (count < 1 || count > MAX_COUNT) {
            throw new BadInput("a sweep has from 1 to " + MAX_COUNT + " shards, not " + count);
        } else if (number < 1 || number > count) {
            throw new BadInput("shards are numbered from 1 to " + count + ", so there is no " + number);
        }
    }

    /** The shard that a batch falls to. Each point starts with another, which spreads the short ones. */
    static int owner(int point, long batch, int count) {
        return (int) ((point + batch) % count) + 1;
    }

    /** The first batch of a point that falls to a shard. */
    static long firstBatch(int point, int number, int count) {
        return Math.floorMod(number - 1 - point, count);
    }

    /**
     * The errors that a shard finds before it leaves a point. When all N have found enough, its own count is about Poisson with
     * the mean m = wanted/N. It goes on to m + √(2m·ln N) + (ln N)/3, about the most that any of N such counts reaches (by
     * Bernstein's inequality). So few shards stop too soon, and those by little.
     */
    double goal(long wanted, double margin) {
        double mean = (double) wanted / count;
        double log = StrictMath.log(count);
        return count == 1 ? (double) wanted : margin * (mean + Math.sqrt(2 * mean * log) + log / 3);
    }

    public String fileName() {
        return "shard-" + number + "-of-" + count + ".json";
    }

    /** Numbers in rising order as Slurm writes them, such as {@code 1,4-7}. */
    public static String ranges(NavigableSet<Integer> numbers) {
        StringBuilder text = new StringBuilder();
        for (int number : numbers) {
            if (!numbers.contains(number - 1)) {
                text.append(text.isEmpty() ? "" : ",").append(number);
            } else if (!numbers.contains(number + 1)) {
                text.append('-').append(number);
            }
        }
        return text.toString();
    }

    @Override
    public String toString() {
        return number + "/" + count;
    }
}
