package lowcrest.station;

import java.security.SecureRandom;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import lowcrest.dsp.SampleSink;
import lowcrest.frame.FrameHeader;
import lowcrest.link.DatagramSink;
import lowcrest.link.FeedbackSink;
import lowcrest.link.LinkReceiver;
import lowcrest.link.LinkSettings;
import lowcrest.link.mac.Replies;
import lowcrest.link.wire.Feedback;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;
import lowcrest.radio.Radio;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.FeedbackQueue;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.station.warmup.WarmUp;
import lowcrest.transport.file.FileReceiver;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Runs a receiving node on a real radio until its transfer is complete, or nothing has been heard for too long. It transmits
 * only if it was given feedback over the air, and then only in answer to a frame.
 */
public final class LiveReceiver {
    /** A run. {@code airTimeS} is from the first frame heard to the one that completed the transfer; NaN if none did. */
    public record Result(ReceiveCounters heard, double airTimeS) {}

    /** A sender that missed the last acknowledgement asks again well within this. */
    private static final long LINGER_NS = 3_000_000_000L;
    /** Between replies that need no turn. */
    private static final long REPLY_SPACING_NS = 20_000_000;

    /** A yield whose number is near the last one's is a copy of it only for this long. */
    private static final long COPY_NS = 1_000_000_000;

    private static final long POLL_NS = 20_000_000;

    private final Profile profile;
    private final Radio radio;
    private final double timeoutS;
    private final Threading threading;
    private final Breaker breaker;
    private final Supplier<FileReceiver.Status> status;
    private final OptionalInt linkId;
    private volatile @Nullable Thread runner;
    private volatile @Nullable ReceiveCounters counters;
    private volatile long firstFrameNs;
    private volatile long lastFrameNs;
    private volatile long completedNs;
    private volatile long yieldedNs;
    private long lastYieldNs = System.nanoTime() - COPY_NS;
    private int lastYieldNumber;
    private volatile boolean closed;
    private volatile boolean stopped;

    /**
     * A receiver that stays until the sender has heard how the transfer ended, well or badly.
     *
     * @param linkId the only link that it hears; if empty, the first
     */
    public LiveReceiver(
            Profile profile,
            Radio radio,
            Supplier<FileReceiver.Status> status,
            OptionalInt linkId,
            double timeoutS,
            Threading threading,
            Breaker breaker) {
        LinkSettings.checkTimeout(timeoutS);
        this.profile = profile;
        this.radio = radio;
        this.status = status;
        this.linkId = linkId;
        this.timeoutS = timeoutS;
        this.threading = threading;
        this.breaker = breaker;
    }

    /** Present once the radio is streaming. Any thread may ask. */
    public Optional<ReceiveCounters> counters() {
        return Optional.ofNullable(counters);
    }

    /** Ends the run as soon as it can. Any thread may call it. */
    public void stop() {
        stopped = true;
        LockSupport.unpark(runner);
    }

    /** Receives, with feedback going elsewhere than the radio; null for none. {@code tap} borrows every sample. */
    public Result run(DatagramSink sink, @Nullable FeedbackSink feedback, SampleSink tap) {
        return receive(sink, feedback, tap, () -> {});
    }

    /** Receives, and replies on the same radio. */
    public Result runOverAir(DatagramSink sink, AirFeedback air, Replies replies, SampleSink tap) {
        Replier replier = new Replier(air, replies);
        return receive(sink, replier.reports, tap, replier::replyIfDue);
    }

    private Result receive(DatagramSink sink, @Nullable FeedbackSink feedback, SampleSink tap, Runnable reply) {
        runner = Thread.currentThread();
        LinkReceiver link = new LinkReceiver(
                profile, sink, feedback == null ? FeedbackSink.NONE : feedback, linkId, new SecureRandom().nextLong());
        try (ReceiveNode node = new ReceiveNode(profile, link, radio, tap, this::heard, threading, breaker)) {
            WarmUp.collectGarbage();
            lastFrameNs = System.nanoTime();
            node.start();
            counters = node.counters();
            try {
                while (!isOver(feedback != null)) {
                    breaker.check();
                    LockSupport.parkNanos(this, POLL_NS);
                    reply.run();
                }
            } finally {
                radio.stopReceiving();
            }
            node.awaitEnd();
            return new Result(
                    node.counters(),
                    status.get() != FileReceiver.Status.DELIVERED ? Double.NaN : (completedNs - firstFrameNs) * 1e-9);
        }
    }

    private boolean isOver(boolean answers) {
        long quietNs = System.nanoTime() - lastFrameNs;
        return stopped
                || quietNs * 1e-9 > timeoutS
                || (completedNs != 0 && (!answers || closed || quietNs > LINGER_NS));
    }

    private void heard(ReceivedFrame frame) {
        long now = System.nanoTime();
        radio.noteFrame();
        lastFrameNs = now;
        if (firstFrameNs == 0) {
            firstFrameNs = now - profile.nanos(frame.endSample - frame.startSample);
        }
        if (completedNs == 0 && status.get() != FileReceiver.Status.INCOMPLETE) {
            completedNs = now;
        }
        // Further copies of a yield can come out of the radio's buffers after it has been answered.
        boolean copy = now - lastYieldNs < COPY_NS
                && Math.floorMod(frame.header.frameNumber - lastYieldNumber, FrameHeader.FRAME_NUMBERS)
                        < AirFeedback.COPIES;
        if (frame.header.turn == FrameHeader.Turn.YIELD && !copy) {
            lastYieldNumber = frame.header.frameNumber;
            lastYieldNs = now;
            yieldedNs = now;
        }
        closed = frame.header.turn == FrameHeader.Turn.CLOSE;
        LockSupport.unpark(runner);
    }

    private final class Replier {
        final FeedbackQueue reports = new FeedbackQueue(profile);
        private final AirFeedback air;
        private final Replies replies;
        private final byte[] report = new byte[Feedback.maxBytes(profile.subcarriers())];
        private int length;
        private long lastReplyNs;

        Replier(AirFeedback air, Replies replies) {
            this.air = air;
            this.replies = replies;
        }

        void replyIfDue() {
            long yielded = yieldedNs;
            if (air.takesTurns() && yielded != 0) {
                long dueNs = yielded + air.waitNs(radio);
                for (long left = dueNs - System.nanoTime(); left > 0; left = dueNs - System.nanoTime()) {
                    LockSupport.parkNanos(left);
                }
            }
            for (int next = reports.poll(0, report); next > 0; next = reports.poll(0, report)) {
                length = next;
            }
            if (length > 0
                    && !closed
                    && (air.takesTurns() ? yielded != 0 : System.nanoTime() - lastReplyNs > REPLY_SPACING_NS)) {
                for (int left = air.takesTurns() ? AirFeedback.COPIES - 1 : 0; left >= 0; left--) {
                    OutgoingFrame frame = replies.frame(report, length, left);
                    radio.transmit(frame.samples, frame.sampleCount());
                }
                radio.endTransmission();
                length = 0;
                lastReplyNs = System.nanoTime();
                yieldedNs = 0;
            }
        }
    }
}
