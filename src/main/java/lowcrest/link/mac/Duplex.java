package lowcrest.link.mac;

import java.util.function.BiFunction;
import lowcrest.dsp.Seeds;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.LinkTiming;
import lowcrest.link.DatagramSource;
import lowcrest.link.FeedbackSource;
import lowcrest.link.LinkReceiver;
import lowcrest.link.LinkSender;
import lowcrest.link.LinkSettings;
import lowcrest.link.Step;
import lowcrest.link.auth.Gate;
import lowcrest.link.auth.Key;
import lowcrest.link.auth.Tags;
import lowcrest.link.wire.Feedback;
import lowcrest.link.wire.Greeting;
import lowcrest.link.wire.Records;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * One end of a two-way link: a {@link LinkSender} and a {@link LinkReceiver} that share a radio. Both ends are alike. A turn is
 *
 * <pre>
 *   control | excerpts | data ... data | control with the marker | 2 probes with the marker
 * </pre>
 *
 * where a control frame holds a {@link Greeting} and the latest feedback message. A node whose peer does not answer sends only the two
 * control frames, as a call.
 */
public final class Duplex implements Mac {
    private enum Phase {
        LISTENING,
        DATA,
        MARKING,
        ENDING
    }

    /** Of the tunnel's greetings and stream. Nodes of different versions do not pair. */
    public static final int VERSION = Greeting.VERSION;

    /** An idle node asks when its last feedback message is this old. One end is slower, so that they do not both ask. */
    private static final double KEEP_ALIVE_S = 1.3;

    private static final double SLOWER_KEEP_ALIVE_S = 1.8;

    private final Profile profile;
    private final TurnSettings settings;
    private final long timeout;
    private final int tunnelId;
    private final Traffic traffic;
    private final BiFunction<DatagramSource, FeedbackSource, LinkSender> senders;
    private final Pairing pairing;
    private final @Nullable Gate gate;
    private final Turns turns;
    private final Greeting greeting = new Greeting();
    private final byte[] body;
    private final FeedbackShortener shortener;
    private final LatestFeedback made;
    private final LatestFeedback heard;
    private LinkSender sender;
    private LinkReceiver receiver;

    private Phase phase = Phase.LISTENING;
    private FrameHeader.Turn marker = FrameHeader.Turn.CLOSE;
    private boolean isCall;
    private int probesLeft;
    private long turnStart;
    private long dataEnd;
    private long framed;
    private long dueAt;
    private long pairedAt;
    private long earlierProgress;
    private volatile long pairs;
    private volatile boolean wasCalling = true;
    private long turnCount;
    private volatile int refusedVersion;

    /**
     * A node that starts by calling.
     *
     * @param link its link id is the tunnel's, which both ends share
     * @param senders makes a sender with these settings for each peer
     * @param seed must differ from node to node and from run to run, as it names the node
     */
    public Duplex(
            LinkSettings link,
            TurnSettings settings,
            Traffic traffic,
            BiFunction<DatagramSource, FeedbackSource, LinkSender> senders,
            long seed) {
        this.settings = settings;
        this.traffic = traffic;
        this.senders = senders;
        profile = link.profile();
        timeout = profile.samples(link.timeoutS());
        tunnelId = link.linkId();
        pairing = new Pairing(tunnelId, Seeds.random(seed, "names"));
        Key key = link.key();
        gate = key == null ? null : new Gate(profile, key, /* oneWay= */ false);
        turns = new Turns(profile, settings, Seeds.random(seed, "back-off"));
        body = new byte[Feedback.maxBytes(profile.subcarriers())];
        shortener = new FeedbackShortener(profile);
        made = new LatestFeedback(profile);
        heard = new LatestFeedback(profile);
        sender = newSender();
        receiver = new LinkReceiver(profile, traffic, made);
    }

    /** The longest control frame, which the slowest mode must hold. */
    public static int controlBytes(Profile profile) {
        return 2 * Records.HEAD + Greeting.BYTES + Feedback.maxBytes(profile.subcarriers()) + Tags.CONTROL_BYTES;
    }

    /** The present peer's. */
    public LinkSender sender() {
        return sender;
    }

    /** Returns how many peers there have been. Any thread may ask, as for the next two. */
    public long pairs() {
        return pairs;
    }

    /** The version of a node that it has heard and cannot pair with, since its own peer last spoke; 0 if there is none. */
    public int refusedVersion() {
        return refusedVersion;
    }

    /** Returns whether it had no answering peer when it was last between turns. */
    public boolean wasCalling() {
        return wasCalling;
    }

    /** Returns how many turns it has taken, calls included. */
    public long turns() {
        return turnCount;
    }

    /** Turns that a peer did not answer. */
    public long retries() {
        return turns.retries();
    }

    @Override
    public String state() {
        return wasCalling ? "calling" : "connected";
    }

    @Override
    public boolean wasHandedTheAir() {
        return turns.wasHanded();
    }

    @Override
    public long dueAt() {
        return dueAt;
    }

    /** Whether there is no peer, or its feedback has stopped. */
    public boolean isCalling(long now) {
        return !pairing.isConfirmed()
                || (sender.isUnanswered(now)
                        && DutyCycle.isUnanswered(
                                profile, now - turns.grace() - Math.max(pairedAt, sender.lastFeedback())));
    }

    @Override
    public Step next(long now, OutgoingFrame frame) {
        if (phase == Phase.DATA && !isCall && made.excerpts.isDue(turnStart)) {
            return excerpt(now, frame);
        } else if (phase == Phase.DATA) {
            return isCall || now >= dataEnd || !sender.hasDue(now) ? mark(now, frame) : data(now, frame);
        } else if (phase == Phase.MARKING && probesLeft > 0) {
            probesLeft--;
            sender.probe(now, frame, marker);
            return sent(frame);
        } else if (phase == Phase.MARKING && !(settings.simultaneous() && !isCall && sender.hasDue(now))) {
            phase = Phase.ENDING;
            return Step.END_BURST;
        } else if (phase != Phase.LISTENING) {
            turns.ended(now, marker, isCall ? now - turnStart : 0, framed, pairing.leads());
            phase = Phase.LISTENING;
        }
        boolean calling = isCalling(now);
        wasCalling = calling;
        traffic.acknowledged(sender.firstUnacknowledged());
        if (now - lastProgress() >= timeout) {
            return Step.TIMED_OUT;
        }
        Turns.Need need =
                sender.hasDue(now) ? Turns.Need.DATA : wantsAnswer(now) ? Turns.Need.ANSWER : Turns.Need.NOTHING;
        dueAt = turns.startsAt(need, calling);
        if (now >= dueAt) {
            return open(now, frame, calling);
        }
        dueAt = Math.min(dueAt, need == Turns.Need.NOTHING ? keepAliveAt() : NEVER);
        return Step.WAIT;
    }

    @Override
    public boolean accept(ReceivedFrame frame, long streamSample, long now) {
        FrameHeader header = frame.header;
        if (header.turn == FrameHeader.Turn.REPLY) {
            return false;
        }
        Gate.Verdict verdict = gate == null ? Gate.Verdict.PEER : gate.judge(frame, now);
        if (verdict == Gate.Verdict.REFUSED) {
            return false;
        }
        int length = frame.status == ReceivedFrame.Status.GOOD ? header.payloadBytes : 0;
        int greetingBytes = Records.take(Records.GREETING, frame.payload, length, body);
        int otherVersion = Greeting.otherVersion(body, greetingBytes, tunnelId);
        if (otherVersion != 0) {
            refusedVersion = isCalling(now) ? otherVersion : 0;
            return false;
        }
        boolean greets = greeting.decode(body, greetingBytes);
        if (greets ? !takeGreeting(now) : (verdict == Gate.Verdict.STRANGER || !pairing.isInbound(header.linkId))) {
            return false;
        }
        refusedVersion = 0;
        turns.heard(now, header);
        if (pairing.isConfirmed() && pairing.isInbound(header.linkId)) {
            int feedbackBytes = Records.take(Records.FEEDBACK, frame.payload, length, body);
            if (feedbackBytes > 0) {
                heard.send(now, body, feedbackBytes);
            }
            receiver.accept(frame, streamSample);
        }
        return true;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // one writer
    private boolean takeGreeting(long now) {
        boolean wasPaired = pairing.isConfirmed();
        Pairing.Verdict verdict = pairing.hear(greeting, isCalling(now));
        if (verdict == Pairing.Verdict.NEW_PEER) {
            if (wasPaired) {
                restart();
            }
            pairing.address(sender);
            if (gate != null) {
                gate.dismiss();
            }
        }
        if (pairing.isConfirmed() && (!wasPaired || verdict == Pairing.Verdict.NEW_PEER)) {
            pairedAt = now;
            pairs++;
            if (gate != null) {
                gate.admit(pairing.session(), now); // the greeting named this node, so it is no replay
            }
        }
        return verdict != Pairing.Verdict.STRANGER;
    }

    private void restart() {
        earlierProgress = lastProgress();
        traffic.acknowledged(sender.firstUnacknowledged());
        traffic.restart();
        made.clear();
        heard.clear();
        LinkSender earlier = sender;
        sender = newSender();
        sender.succeed(earlier);
        receiver = new LinkReceiver(profile, traffic, made);
    }

    private LinkSender newSender() {
        LinkSender fresh = senders.apply(traffic, heard);
        fresh.awaitAnswer();
        pairing.address(fresh);
        return fresh;
    }

    private long lastProgress() {
        return Math.max(Math.max(earlierProgress, pairedAt), sender.lastProgress());
    }

    private boolean wantsAnswer(long now) {
        return !sender.heardFeedback() || !sender.isSettled() || now >= keepAliveAt();
    }

    private long keepAliveAt() {
        long interval = LinkTiming.samples(profile, pairing.leads() ? KEEP_ALIVE_S : SLOWER_KEEP_ALIVE_S);
        return sender.lastFeedback() + Math.min(interval, timeout / 2);
    }

    private Step open(long now, OutgoingFrame frame, boolean calling) {
        long allowed = turns.start(now, calling);
        phase = Phase.DATA;
        isCall = calling;
        turnStart = now;
        framed = 0;
        turnCount++;
        control(now, frame, FrameHeader.Turn.KEEP);
        turns.opened(frame.sampleCount());
        dataEnd = now + frame.sampleCount() + allowed;
        return sent(frame);
    }

    private Step excerpt(long now, OutgoingFrame frame) {
        int length = Records.put(Records.FEEDBACK, frame.payload, 0, body, made.excerpts.poll(body));
        sender.aside(now, frame, length, ExcerptBacklog.modulationFor(body));
        made.excerpts.spend(turnStart, frame.sampleCount());
        return sent(frame);
    }

    private Step data(long now, OutgoingFrame frame) {
        sender.sendDue(now, frame);
        if (2 * frame.header.payloadBlocks >= LinkTiming.usualBlocks(profile) || sender.hasDue(now)) {
            traffic.turnHolds((int)
                    (frame.header.payloadBytes * LinkTiming.samples(profile, settings.burstS()) / frame.sampleCount()));
        }
        return sent(frame);
    }

    private Step mark(long now, OutgoingFrame frame) {
        marker = isCall || wantsAnswer(now) ? FrameHeader.Turn.YIELD : FrameHeader.Turn.CLOSE;
        phase = Phase.MARKING;
        made.excerpts.clear();
        probesLeft = isCall ? 0 : COPIES - 1;
        turns.mark(marker);
        control(now, frame, marker);
        return sent(frame);
    }

    private void control(long now, OutgoingFrame frame, FrameHeader.Turn turn) {
        pairing.describe(greeting, isCalling(now));
        greeting.encode(body);
        int length = Records.put(Records.GREETING, frame.payload, 0, body, Greeting.BYTES);
        int feedbackBytes = made.peek(body);
        boolean weak = feedbackBytes > 0 && shortener.isWeak(body, feedbackBytes);
        if (feedbackBytes > 0) {
            length = Records.put(
                    Records.FEEDBACK, frame.payload, length, body, weak ? shortener.writeBriefly(body) : feedbackBytes);
        }
        sender.control(now, frame, turn, length, weak || feedbackBytes == 0 ? FeedbackShortener.REPEATS : 1);
    }

    private Step sent(OutgoingFrame frame) {
        framed += frame.sampleCount();
        return Step.SEND;
    }
}
