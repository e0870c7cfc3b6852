package lowcrest.station;

import java.security.SecureRandom;
import java.util.concurrent.locks.LockSupport;
import lowcrest.frame.FrameHeader;
import lowcrest.link.DatagramSource;
import lowcrest.link.FeedbackSource;
import lowcrest.link.LinkSender;
import lowcrest.link.mac.Replies;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;
import lowcrest.radio.Radio;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.FeedbackQueue;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.station.warmup.WarmUp;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Runs a transmitting node on a real radio, on the wall clock. The transmitter is on only in bursts. With feedback, the node
 * calls with probes until the other answers, so either may start first. When they take turns, each burst ends with probes
 * that hand the air over, and the node listens until the reply has ended.
 */
public final class LiveSender {
    /**
     * A run.
     *
     * @param airTimeS from the call that was answered, or with no feedback from the start, to the last acknowledgement
     * @param repliesHeard null unless feedback came over the air
     */
    public record Result(
            TransmitNode.Result sent,
            double airTimeS,
            @Nullable ReceiveCounters repliesHeard) {}

    /** A one-way link opens with probes this far apart, on which the receiver settles its gain. */
    private static final double OPENING_GAP_S = 0.025;

    private static final int OPENING_PROBES = 16;
    /** The first burst is planned on a single probe, so it is kept short. */
    private static final double FIRST_BURST_SHARE = 0.25;
    /** For a reply to begin, beyond the turnaround: both radios' buffers. */
    private static final double REPLY_WAIT_S = 0.3;
    /** And for a reply itself to go by. */
    private static final long REPLY_BLOCKS = 200;
    /** With nothing to send, a probe this often shows each node that the other is there. */
    private static final double KEEP_ALIVE_S = 1;

    private static final long POLL_NS = 1_000_000;

    private final TransmitNode node;
    private final Profile profile;
    private final Radio radio;
    private final Threading threading;
    private final Breaker breaker;
    private long originNs;
    /** The end of what has been framed, in samples from the origin. It runs ahead of the clock during a burst. */
    private long position;

    private long burstStart = -1;
    private long contact;
    private boolean burstHasData;
    private boolean sentData;
    /** When the reply being heard will have ended; 0 until one is. */
    private volatile long replyEndNs;

    public LiveSender(TransmitNode node, Radio radio, Threading threading, Breaker breaker) {
        this.node = node;
        this.radio = radio;
        this.threading = threading;
        this.breaker = breaker;
        profile = node.settings.profile();
    }

    /** Sends with feedback from elsewhere than the radio; null for none. */
    public Result run(DatagramSource source, @Nullable FeedbackSource feedback) {
        return send(source, feedback, null, null);
    }

    /** Sends, and listens for replies on the same radio. */
    public Result runOverAir(DatagramSource source, AirFeedback air) {
        node.keepToRealTime();
        FeedbackQueue reports = new FeedbackQueue(profile);
        try (ReceiveNode listener = new ReceiveNode(
                profile,
                Replies.reader(node.settings.linkId(), reports),
                radio,
                (samples, count) -> {},
                this::heardReply,
                threading,
                breaker)) {
            try {
                return send(source, reports, air.takesTurns() ? air : null, listener);
            } finally {
                radio.stopReceiving();
            }
        }
    }

    private Result send(
            DatagramSource source,
            @Nullable FeedbackSource feedback,
            @Nullable AirFeedback turns,
            @Nullable ReceiveNode listener) {
        if (feedback != null) {
            node.keepToRealTime();
        }
        LinkSender sender = node.newSender(source, feedback, new SecureRandom().nextLong());
        sender.awaitAnswer();
        try (TransmitRing ring = node.newRing(radio, threading, breaker)) {
            try {
                WarmUp.collectGarbage();
                if (listener != null) {
                    listener.start();
                }
                originNs = System.nanoTime();
                for (int n = 0; feedback == null && n < OPENING_PROBES; n++) {
                    probe(sender, ring, FrameHeader.Turn.KEEP);
                    ring.silence((int) profile.samples(OPENING_GAP_S));
                    position += profile.samples(OPENING_GAP_S);
                }
                LinkSender.Step last = loop(sender, ring, turns);
                double airTimeS = (now() - contact) / profile.sampleRateHz();
                for (int n = 0; last != LinkSender.Step.TIMED_OUT && n < AirFeedback.COPIES; n++) {
                    probe(sender, ring, FrameHeader.Turn.CLOSE);
                }
                ring.endTransmission();
                return new Result(node.result(last, sender), airTimeS, listener == null ? null : listener.counters());
            } catch (RuntimeException | Error e) {
                breaker.trip(e);
                radio.halt();
                throw e;
            }
        }
    }

    private LinkSender.Step loop(LinkSender sender, TransmitRing ring, @Nullable AirFeedback turns) {
        while (true) {
            breaker.check();
            OutgoingFrame frame = ring.frame();
            LinkSender.Step step = sender.next(now(), frame);
            if (step == LinkSender.Step.SEND) {
                burstHasData |= !frame.isProbe() && !sender.isCalling();
                sent(sender, ring, frame.startSample);
                if (turns != null
                        && position - burstStart
                                >= profile.samples(turns.burstS() * (sentData ? 1 : FIRST_BURST_SHARE))) {
                    endBurst(sender, ring, turns);
                }
            } else if (step != LinkSender.Step.WAIT) {
                return step;
            } else if (burstStart >= 0) {
                endBurst(sender, ring, turns);
            } else if (now() - position >= profile.samples(KEEP_ALIVE_S)) {
                probe(sender, ring, FrameHeader.Turn.KEEP);
            } else {
                LockSupport.parkNanos(POLL_NS);
            }
        }
    }

    private void endBurst(LinkSender sender, TransmitRing ring, @Nullable AirFeedback turns) {
        for (int n = 0; turns != null && n < AirFeedback.COPIES; n++) {
            probe(sender, ring, FrameHeader.Turn.YIELD);
        }
        replyEndNs = 0;
        ring.endTransmission();
        long keyedNs = profile.nanos(now() - burstStart);
        long restUntilNs = System.nanoTime()
                + (!burstHasData && sender.isUnanswered(now()) ? LinkSender.REST_PER_KEYED * keyedNs : 0);
        if (turns != null) {
            awaitReply(sender, turns);
        }
        sentData |= burstHasData;
        burstHasData = false;
        burstStart = -1;
        while (System.nanoTime() < restUntilNs && sender.isUnanswered(now()) && !sender.hasTimedOut(now())) {
            nap();
        }
    }

    /** The tail of the last reply can come out of the radio's buffers now, so only one that knows of this burst counts. */
    private void awaitReply(LinkSender sender, AirFeedback turns) {
        long giveUpNs = System.nanoTime()
                + Math.round(1e9 * (turns.turnaroundS() + REPLY_WAIT_S))
                + profile.nanos(REPLY_BLOCKS * profile.blockSamples());
        while (System.nanoTime()
                < (sender.unreportedFrames(now()) >= AirFeedback.COPIES || replyEndNs == 0
                        ? giveUpNs
                        : replyEndNs + turns.waitNs(radio))) {
            nap();
        }
    }

    private void nap() {
        breaker.check();
        LockSupport.parkNanos(POLL_NS);
    }

    private void heardReply(ReceivedFrame frame) {
        radio.noteFrame();
        long samplesLeft =
                Math.min(frame.header.frameNumber, AirFeedback.COPIES) * (frame.endSample - frame.startSample);
        replyEndNs = System.nanoTime() + profile.nanos(samplesLeft);
    }

    private void probe(LinkSender sender, TransmitRing ring, FrameHeader.Turn turn) {
        OutgoingFrame frame = ring.frame();
        sender.probe(now(), frame, turn);
        sent(sender, ring, frame.startSample);
    }

    private void sent(LinkSender sender, TransmitRing ring, long start) {
        if (burstStart < 0) {
            burstStart = start;
            contact = sender.isCalling() ? start : contact;
        }
        position = start + ring.send();
    }

    private long now() {
        return Math.max(position, profile.samples((System.nanoTime() - originNs) * 1e-9));
    }
}
