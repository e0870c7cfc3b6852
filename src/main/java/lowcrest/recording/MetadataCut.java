package lowcrest.recording;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** Carries captures and annotations through a {@link Conversion}, so that they still point at the same signals. */
record MetadataCut(Conversion conversion, Metadata old, long outputs) {

    Metadata result() {
        List<Annotation> annotations = old.annotations().stream()
                .map(this::carried)
                .flatMap(Optional::stream)
                .toList();
        OptionalDouble rateHz =
                old.sampleRateHz().isPresent() ? OptionalDouble.of(conversion.outputRateHz()) : OptionalDouble.empty();
        return new Metadata(rateHz, captures(), annotations, old.other());
    }

    private List<Capture> captures() {
        boolean indexed = old.captures().stream()
                .anyMatch(capture -> capture.globalIndex().isPresent());
        Capture before = old.captureAt(conversion.skip());
        long skipped = conversion.skip() - before.start();
        // How far the global index is ahead of the sample's own. Adding up the losses keeps rounding from making new
        // ones.
        long lead = scaled(before.globalIndex().orElse(before.start()) + skipped);
        List<Capture> captures = new ArrayList<>();
        captures.add(new Capture(
                0, centre(before), indexed ? OptionalLong.of(lead) : OptionalLong.empty(), later(before, skipped)));
        for (Capture capture : old.captures()) {
            long start = scaled(capture.start() - conversion.skip());
            if (capture.start() > conversion.skip() && start < outputs) {
                long lost = capture.lostSince(before);
                lead += lost == 0 ? 0 : Math.max(1, scaled(lost));
                if (captures.get(captures.size() - 1).start() == start) {
                    captures.remove(captures.size() - 1);
                }
                captures.add(new Capture(
                        start,
                        centre(capture),
                        indexed ? OptionalLong.of(start + lead) : OptionalLong.empty(),
                        capture.other()));
                before = capture;
            }
        }
        return captures;
    }

    /** A signal that moves up in the samples keeps its radio frequency, so their centre moves down. */
    private OptionalDouble centre(Capture capture) {
        return capture.frequencyHz().stream()
                .map(hz -> hz - conversion.shiftHz())
                .findFirst();
    }

    /** With its time moved on by so many samples, or left out if that cannot be done. */
    private Map<String, Object> later(Capture capture, long samples) {
        Map<String, Object> other = new LinkedHashMap<>(capture.other());
        Object time = samples == 0 ? null : other.remove(Capture.TIME);
        if (time != null && old.sampleRateHz().isPresent()) {
            try {
                Duration passed = Duration.ofNanos(Math.round((double) samples / conversion.inputRateHz() * 1e9));
                other.put(
                        Capture.TIME,
                        Instant.parse(time.toString()).plus(passed).toString());
            } catch (DateTimeException notAnInstant) {
                // A wrong time would be worse than none.
            }
        }
        return other;
    }

    private Optional<Annotation> carried(Annotation note) {
        long from = note.start() - conversion.skip();
        // With no count, an annotation runs to the end of its capture.
        Capture capture = old.captureAt(Math.max(note.start(), conversion.skip()));
        boolean over = note.count().isPresent() ? from + note.count().getAsLong() <= 0 : capture.start() > note.start();
        long start = scaled(Math.max(0, from));
        if ((from < 0 && over) || start >= outputs) {
            return Optional.empty();
        }
        OptionalLong count = note.count().stream()
                .map(length -> Math.max(Math.min(1, length), Math.min(outputs, scaled(from + length)) - start))
                .findFirst();
        Annotation moved = new Annotation(start, count, note.band(), note.other())
                .movedBy(capture.frequencyHz().isPresent() ? 0 : conversion.shiftHz());
        double centreHz = centre(capture).orElse(0);
        double halfHz = conversion.outputRateHz() / 2;
        boolean filteredOut = conversion.outputRateHz() < conversion.inputRateHz()
                && moved.band()
                        .filter(band -> band.lowerHz() > centreHz + halfHz || band.upperHz() < centreHz - halfHz)
                        .isPresent();
        return filteredOut ? Optional.empty() : Optional.of(moved);
    }

    private long scaled(long samples) {
        return conversion.outputRateHz() == conversion.inputRateHz()
                ? samples
                : Math.round((double) samples * conversion.outputRateHz() / conversion.inputRateHz());
    }
}
