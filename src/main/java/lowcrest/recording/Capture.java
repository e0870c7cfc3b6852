package lowcrest.recording;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * A stretch of a recording with one tuning and no known gap. It lasts until the next one starts.
 *
 * @param start its first sample, counted from the first of the file
 * @param globalIndex that sample's place in the radio's stream, which jumps where samples were lost
 * @param other SigMF's other keys, such as {@code core:datetime}
 */
public record Capture(long start, OptionalDouble frequencyHz, OptionalLong globalIndex, Map<String, Object> other) {
    static final String TIME = "core:datetime";

    /** The only capture of a plain recording. */
    public static Capture whole(OptionalDouble frequencyHz) {
        return new Capture(0, frequencyHz, OptionalLong.empty(), Map.of());
    }

    /** The samples lost between an earlier capture and this one. */
    public long lostSince(Capture earlier) {
        return globalIndex.isEmpty()
                ? 0
                : Math.max(
                        0,
                        globalIndex.getAsLong() - start - (earlier.globalIndex.orElse(earlier.start) - earlier.start));
    }

    Capture takenAt(Instant time) {
        Map<String, Object> dated = new LinkedHashMap<>(other);
        dated.put(TIME, time.truncatedTo(ChronoUnit.MILLIS).toString());
        return new Capture(start, frequencyHz, globalIndex, dated);
    }

    Capture tunedTo(OptionalDouble hz) {
        return new Capture(start, hz, globalIndex, other);
    }
}
