package lowcrest.station.ring;

import lowcrest.frame.FrameLayout;
import lowcrest.link.FeedbackSink;
import lowcrest.link.FeedbackSource;
import lowcrest.link.wire.Feedback;
import lowcrest.waveform.Profile;

/** Reports on their way from one thread to another, with no lock. One that finds the queue full is lost, as reports may be. */
public final class FeedbackQueue implements FeedbackSource, FeedbackSink {
    private static final int USUAL_CAPACITY = 256;

    private final byte[][] messages;
    private final int[] lengths;
    private final long[] arrivals;
    private long delaySamples = -1;
    private volatile long written;
    private volatile long read;

    public FeedbackQueue(Profile profile) {
        this(profile, USUAL_CAPACITY);
    }

    /** For a simulation on one thread: each report can be polled so many samples after it was sent. */
    public static FeedbackQueue delayed(Profile profile, long delaySamples) {
        FeedbackQueue queue = new FeedbackQueue(profile, Math.max(USUAL_CAPACITY, capacityFor(profile, delaySamples)));
        queue.delaySamples = delaySamples;
        return queue;
    }

    /** One message for each frame that fits in the delay, and in the longest frame, while the sender is not looking. */
    public static int capacityFor(Profile profile, long delaySamples) {
        return (int) ((delaySamples + 2L * FrameLayout.maxSamples(profile)) / new FrameLayout(profile).samples()) + 8;
    }

    public FeedbackQueue(Profile profile, int capacity) {
        messages = new byte[capacity][Feedback.maxBytes(profile.subcarriers())];
        lengths = new int[capacity];
        arrivals = new long[capacity];
    }

    @Override
    public void send(long nowSamples, byte[] message, int length) {
        put(delaySamples < 0 ? Long.MIN_VALUE : nowSamples + delaySamples, message, length);
    }

    /** The message can be polled from this position on. */
    public void put(long arrival, byte[] message, int length) {
        long count = written;
        int slot = (int) (count % lengths.length);
        if (count - read < lengths.length && length <= messages[slot].length) {
            System.arraycopy(message, 0, messages[slot], 0, length);
            lengths[slot] = length;
            arrivals[slot] = arrival;
            written = count + 1;
        }
    }

    @Override
    public int poll(long nowSamples, byte[] message) {
        long count = read;
        int slot = (int) (count % lengths.length);
        if (count == written || arrivals[slot] > nowSamples) {
            return 0;
        }
        int length = lengths[slot];
        System.arraycopy(messages[slot], 0, message, 0, length);
        read = count + 1;
        return length;
    }
}
