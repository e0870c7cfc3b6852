package lowcrest.recording.grmeta;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import lowcrest.recording.Capture;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.Request;

/**
 * Makes captures of the segments' times and frequencies. Only a time from the radio's {@code rx_time} tag can show a gap. The
 * sink fills in the others: it counts on from the last when a segment is full, and repeats the last when another tag cuts one.
 */
final class Timeline {
    static final int MAX_CAPTURES = 20_000;

    /** A time past this, after a time of 0, is a clock being set. */
    private static final long DATE_S = 100_000_000;

    private final Request request;
    private final List<Capture> captures = new ArrayList<>();
    private SegmentHeader previous;
    private long previousStart;
    private SegmentHeader tagged;
    private long taggedStart;
    private long lost;

    Timeline(Request request, SegmentHeader first) {
        this.request = request;
        previous = first;
        tagged = first;
        captures.add(Capture.whole(first.frequencyHz()));
    }

    /** Takes the next segment, whose first sample has this index. */
    void add(SegmentHeader segment, long start) {
        double step = segment.secondsSince(previous) * segment.rateHz();
        long gap = 0;
        if (step != 0 && Math.abs(step - (double) (start - previousStart)) >= 0.5) {
            boolean clockSet = tagged.seconds() == 0 && tagged.fraction() == 0 && segment.seconds() > DATE_S;
            double late = segment.secondsSince(tagged) * segment.rateHz() - (double) (start - taggedStart);
            gap = clockSet ? 0 : Math.max(0, Math.round(Math.min(late, 0x1p44)));
            tagged = segment;
            taggedStart = start;
        }
        if (gap > 0 || !segment.frequencyHz().equals(previous.frequencyHz())) {
            if (captures.size() == MAX_CAPTURES) {
                throw request.refusal("has over " + MAX_CAPTURES + " gaps and retunes, the limit");
            }
            lost += gap;
            captures.add(new Capture(start, segment.frequencyHz(), OptionalLong.of(start + lost), Map.of()));
        }
        previous = segment;
        previousStart = start;
    }

    Metadata metadata() {
        return new Metadata(Metadata.known(previous.rateHz()), List.copyOf(captures), List.of(), Map.of());
    }
}
