package lowcrest.lab.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import lowcrest.fault.BadInput;

/**
 * What one shard has done, as it is stored; docs/clusters.md has the layout.
 *
 * @param margin the multiple of its usual goal that it ran to
 * @param threadSeconds the time that it has run for, times its threads
 * @param platforms each {@link Platform} that it has run on
 * @param steps for a sweep of jobs, the results so far of each, by its number
 */
public record ShardFile(
        SweepIdentity sweep,
        Shard shard,
        boolean finished,
        double margin,
        double threadSeconds,
        List<String> platforms,
        List<Point> points,
        Map<Integer, List<JsonNode>> steps) {
    public static final double LEAST_MARGIN = 0.01;
    public static final double MOST_MARGIN = 1e6;

    private static final int MAX_PLATFORMS = 100;
    private static final int MAX_POINTS = 100_000;
    private static final long MAX_BATCHES = 100_000_000_000_000L;

    /**
     * One point's work.
     *
     * @param batches how many of its own the shard has run, from the first on
     * @param rounds for each, its first batch and then its sums, less any zeros at the end
     */
    public record Point(long batches, List<long[]> rounds) {
        public Point {
            require(batches >= 0 && batches <= MAX_BATCHES && rounds.size() <= batches, "count of batches");
            long last = -1;
            for (long[] line : rounds) {
                require(line.length > 0 && line[0] > last && Arrays.stream(line).allMatch(n -> n >= 0), "round");
                last = line[0];
            }
        }
    }

    public ShardFile {
        require(margin >= LEAST_MARGIN && margin <= MOST_MARGIN, "margin");
        require(threadSeconds >= 0 && threadSeconds < 1e15, "time");
        require(platforms.size() <= MAX_PLATFORMS, "count of platforms");
        require(points.size() <= MAX_POINTS && steps.size() <= MAX_POINTS, "count of points");
        steps.forEach((job, results) -> require(
                job >= 0
                        && Shard.owner(job, 0, shard.count()) == shard.number()
                        && results.stream().allMatch(JsonNode::isObject),
                "job"));
    }

    private static void require(boolean valid, String what) {
        if (!valid) {
            throw new BadInput("it has an impossible " + what);
        }
    }
}
