package lowcrest.recording;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A note on part of a recording.
 *
 * @param start counted from the first sample of the file
 * @param other SigMF's other keys, such as {@code core:label} and {@code core:comment}
 */
public record Annotation(long start, OptionalLong count, Optional<Band> band, Map<String, Object> other) {
    /** On the scale of the capture's frequency: at radio frequency if it has one, and otherwise about 0. */
    public record Band(double lowerHz, double upperHz) {}

    public Annotation movedBy(double hz) {
        return new Annotation(start, count, band.map(old -> new Band(old.lowerHz + hz, old.upperHz + hz)), other);
    }

    public Annotation mirrored() {
        return new Annotation(start, count, band.map(old -> new Band(-old.upperHz, -old.lowerHz)), other);
    }
}
