package lowcrest.pipeline;

import java.util.SplittableRandom;
import java.util.function.LongUnaryOperator;
import lowcrest.frame.FrameLayout;
import lowcrest.link.Feedback;
import lowcrest.link.FeedbackSink;
import lowcrest.link.FeedbackSource;
import lowcrest.waveform.Profile;

/**
 * A way back that is late and lossy, on sample time. A message sent at the receiver's position n arrives at exactly n + delay,
 * and the sender is held until the receiver has passed its own position less the delay. So the threads' timing changes
 * nothing.
 */
final class SimulatedFeedback implements FeedbackSource, FeedbackSink {
    private final long delaySamples;
    private final double loss;
    private final SplittableRandom random;
    private final LongUnaryOperator receiverPosition;
    private final Breaker breaker;
    private final Doorbell doorbell = new Doorbell();
    private final byte[][] messages;
    private final int[] lengths;
    private final long[] arrivals;
    private volatile long written;
    private volatile long passed;
    private final Doorbell.Condition hasPassed = position -> passed >= position;
    private long read;

    /** @param receiverPosition the receiver's position for each of the sender's */
    SimulatedFeedback(
            Profile profile,
            double delayS,
            double loss,
            long seed,
            LongUnaryOperator receiverPosition,
            Breaker breaker) {
        this.loss = loss;
        this.receiverPosition = receiverPosition;
        this.breaker = breaker;
        delaySamples = profile.samples(delayS);
        random = new SplittableRandom(seed);
        // One message for each frame that fits in the delay, and in the longest frame, while the sender is not looking.
        int capacity =
                (int) ((delaySamples + 2L * FrameLayout.maxSamples(profile)) / new FrameLayout(profile).samples()) + 8;
        messages = new byte[capacity][Feedback.maxBytes(profile.subcarriers())];
        lengths = new int[capacity];
        arrivals = new long[capacity];
    }

    @Override
    public void send(long nowSamples, byte[] message, int length) {
        if (random.nextDouble() >= loss) {
            long count = written;
            int slot = (int) (count % lengths.length);
            System.arraycopy(message, 0, messages[slot], 0, length);
            lengths[slot] = length;
            arrivals[slot] = nowSamples + delaySamples;
            written = count + 1;
        }
    }

    @Override
    public void passed(long nowSamples) {
        passed = nowSamples;
        doorbell.ring();
    }

    @Override
    public int poll(long nowSamples, byte[] message) {
        long now = receiverPosition.applyAsLong(nowSamples);
        doorbell.await(hasPassed, now - delaySamples, breaker);
        int slot = (int) (read % lengths.length);
        if (read == written || arrivals[slot] > now) {
            return 0;
        }
        read++;
        System.arraycopy(messages[slot], 0, message, 0, lengths[slot]);
        return lengths[slot];
    }
}
