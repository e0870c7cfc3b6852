package lowcrest.station;

import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;
import lowcrest.dsp.Seeds;
import lowcrest.link.FeedbackSink;
import lowcrest.link.FeedbackSource;
import lowcrest.station.SimulatedLink.WayBack;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.FeedbackQueue;
import lowcrest.station.ring.Waiters;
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
    private final Waiters waiters = new Waiters(1);
    private final FeedbackQueue queue;
    private volatile long passed;

    @SuppressWarnings("UnnecessaryLambda") // a method reference would be allocated at each poll
    private final LongPredicate hasPassed = position -> passed >= position;

    /** @param receiverPosition the receiver's position for each of the sender's */
    SimulatedFeedback(
            Profile profile, WayBack wayBack, long seed, LongUnaryOperator receiverPosition, Breaker breaker) {
        this.receiverPosition = receiverPosition;
        this.breaker = breaker;
        loss = wayBack.loss();
        delaySamples = profile.samples(wayBack.delayS());
        random = Seeds.random(seed, "feedback");
        queue = FeedbackQueue.delayed(profile, delaySamples);
    }

    @Override
    public void send(long nowSamples, byte[] message, int length) {
        if (random.nextDouble() >= loss) {
            queue.send(nowSamples, message, length);
        }
    }

    @Override
    public void passed(long nowSamples) {
        passed = nowSamples;
        waiters.wakeAll();
    }

    @Override
    public int poll(long nowSamples, byte[] message) {
        long now = receiverPosition.applyAsLong(nowSamples);
        waiters.await(hasPassed, now - delaySamples, breaker);
        return queue.poll(now, message);
    }
}
