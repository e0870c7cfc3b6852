package lowcrest.recording;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * What is known of a recording beside its samples, in SigMF's terms.
 *
 * @param captures in order, the first at sample 0
 * @param other SigMF's global keys that do not describe the layout of the file, such as {@code core:author}
 */
public record Metadata(
        OptionalDouble sampleRateHz, List<Capture> captures, List<Annotation> annotations, Map<String, Object> other) {
    private static final String PROFILE = "lowcrest:profile";

    /** One capture, and nothing else. */
    public static Metadata of(OptionalDouble sampleRateHz, OptionalDouble frequencyHz) {
        return new Metadata(sampleRateHz, List.of(Capture.whole(frequencyHz)), List.of(), Map.of());
    }

    /** One capture, from a header's rate and centre, each of which counts only if it is {@linkplain #known known}. */
    public static Metadata ofHeader(double sampleRateHz, double frequencyHz) {
        return of(known(sampleRateHz), known(frequencyHz));
    }

    /** Empty unless the rate or centre is positive and finite. Headers have zero for one that is not known. */
    public static OptionalDouble known(double hz) {
        return hz >= Double.MIN_NORMAL && Double.isFinite(hz) ? OptionalDouble.of(hz) : OptionalDouble.empty();
    }

    /** The centre frequency of the first capture. */
    public OptionalDouble frequencyHz() {
        return captures.get(0).frequencyHz();
    }

    /** The profile of the frames, by option name; empty in other programs' recordings. */
    public Map<String, String> profile() {
        Map<String, String> profile = new LinkedHashMap<>();
        if (other.get(PROFILE) instanceof Map<?, ?> stored) {
            stored.forEach((key, value) -> profile.put(String.valueOf(key), String.valueOf(value)));
        }
        return profile;
    }

    public Metadata withProfile(Map<String, String> profile) {
        return with(PROFILE, profile);
    }

    public Metadata withDescription(String description) {
        return with("core:description", description);
    }

    /** With another first frequency. Later captures and the annotations keep their distance from it. */
    Metadata tunedTo(double hz) {
        double moveHz = hz - frequencyHz().orElse(0);
        if (moveHz == 0 && frequencyHz().isPresent()) {
            return this;
        }
        boolean relative = frequencyHz().isPresent();
        return new Metadata(
                sampleRateHz,
                captures.stream()
                        .map(capture -> capture.tunedTo(OptionalDouble.of(
                                capture.frequencyHz().isEmpty()
                                        ? hz
                                        : capture.frequencyHz().getAsDouble() + (relative ? moveHz : 0))))
                        .toList(),
                annotations.stream().map(note -> note.movedBy(moveHz)).toList(),
                other);
    }

    /** The capture that a sample belongs to. */
    public Capture captureAt(long sample) {
        int low = 0;
        for (int high = captures.size(); high - low > 1; ) {
            int middle = (low + high) >>> 1;
            if (captures.get(middle).start() <= sample) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return captures.get(low);
    }

    /** With another global key. */
    public Metadata with(String key, Object value) {
        Map<String, Object> more = new LinkedHashMap<>(other);
        more.put(key, value);
        return new Metadata(sampleRateHz, captures, annotations, more);
    }
}
