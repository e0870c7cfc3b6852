package lowcrest.lab.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import lowcrest.link.FeedbackSource;

/**
 * What a sender got each time that it looked for feedback. Played to a sender with the same settings and data, it makes that
 * one take the same decisions, with no receiver running.
 */
final class FeedbackTape {
    private final List<byte[]> polls = new ArrayList<>();

    FeedbackSource record(FeedbackSource source) {
        return (nowSamples, message) -> {
            int length = source.poll(nowSamples, message);
            polls.add(Arrays.copyOf(message, length));
            return length;
        };
    }

    FeedbackSource play() {
        Iterator<byte[]> next = polls.iterator();
        return (nowSamples, message) -> {
            byte[] bytes = next.next();
            System.arraycopy(bytes, 0, message, 0, bytes.length);
            return bytes.length;
        };
    }
}
