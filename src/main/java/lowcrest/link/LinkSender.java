package lowcrest.link;

import java.util.List;
import java.util.function.Supplier;
import lowcrest.coding.Modulation;
import lowcrest.coding.bits.Crc32;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.LinkTiming;
import lowcrest.frame.LongSync;
import lowcrest.link.adapt.ModePolicy;
import lowcrest.link.arq.Caller;
import lowcrest.link.arq.FrameLedger;
import lowcrest.link.arq.SendWindow;
import lowcrest.link.arq.SessionSource;
import lowcrest.link.auth.Key;
import lowcrest.link.auth.Signer;
import lowcrest.link.mac.DutyCycle;
import lowcrest.link.wire.Records;
import lowcrest.modem.Excerpts;
import lowcrest.modem.FramePlan.Preamble;
import lowcrest.modem.Framer;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.drive.Drives;
import org.jspecify.annotations.Nullable;

/** The sending half of a link: decides what goes out next, and when. */
public final class LinkSender {

    /** A call that has failed goes again with so many copies of its codeword. */
    private static final int CALL_REPEATS = 4;

    /** Under a key a probe has a payload, which should arrive wherever a bare header would. */
    private static final int SIGNED_PROBE_REPEATS = 2;

    /** Two turns on the air hold so many control frames and probes, and need not have been answered. */
    private static final int CONTROLS_IN_TWO_TURNS = 8;

    /** If no first answer has come by then, the short preamble may be too weak. */
    private static final double FIRST_ANSWER_S = 0.015;

    private final LinkSettings settings;
    private final boolean hasFeedback;
    private final Framer framer;
    private final @Nullable Caller caller;
    private final @Nullable Signer signer;
    private final SendWindow window;
    private final FramePacker packer;
    private final FrameLedger frames = new FrameLedger();
    private final FeedbackDigest digest;
    private final long shortIntervalSamples;
    private long probeIntervalSamples;

    /** The control frames and probes since the feedback that came at the time below. */
    private long unanswered;

    private long unansweredSince;
    private long lastEnd;
    private long calls;

    /** A sender whose earlier runs can never be heard, as in a simulation. */
    public LinkSender(
            LinkSettings settings, Supplier<Drives> drives, DatagramSource source, @Nullable FeedbackSource feedback) {
        this(settings, drives, source, feedback, 0);
    }

    /**
     * A sender.
     *
     * @param drives those of the transmit chain's plan in force, which may change between frames
     * @param feedback null for a one-way link
     * @param seed names the sessions of a {@link SessionSource}, so it must differ from run to run
     */
    public LinkSender(
            LinkSettings settings,
            Supplier<Drives> drives,
            DatagramSource source,
            @Nullable FeedbackSource feedback,
            long seed) {
        this.settings = settings;
        hasFeedback = feedback != null;
        framer = new Framer(settings.profile());
        caller = source instanceof SessionSource asking ? new Caller(asking, seed) : null;
        Key key = settings.key();
        signer = key == null ? null : new Signer(settings.profile(), key);
        window = caller == null
                ? new SendWindow(source, Records.DATAGRAM)
                : new SendWindow(caller, hasFeedback ? Records.IN_SESSION : Records.ONE_WAY);
        ModePolicy policy = hasFeedback
                ? new ModePolicy(
                        settings.profile(), settings.choices(), drives.get().backoffCosts(), framer)
                : null;
        packer = new FramePacker(settings, drives, framer, window, frames, policy);
        digest = new FeedbackDigest(settings, feedback, frames, window, policy, caller);
        shortIntervalSamples = DutyCycle.probeInterval(settings.profile());
        probeIntervalSamples = shortIntervalSamples;
        if (caller != null && hasFeedback) {
            caller.restart();
        }
    }

    /** From now on it asks for the excerpts that this reader wants, and passes them on. */
    public void readExcerptsWith(ExcerptReader reader) {
        digest.excerpts = reader;
    }

    /** See {@link ExcerptReader#isEager}. */
    public boolean isEagerForExcerpts() {
        return digest.excerpts.isEager();
    }

    /** Whether any feedback message has come back from a receiver that took this sender for its own. */
    public boolean heardFeedback() {
        return digest.isAnswered();
    }

    /** The size of all the feedback messages that were used. */
    public long feedbackBytes() {
        return digest.bytes;
    }

    /** See {@link lowcrest.link.adapt.FeedbackNoise}. */
    public List<Double> reportedNoiseDb() {
        return digest.noise.meanDb();
    }

    /** For a receiver that may not be there yet: only probes go out until one is answered. */
    public void awaitAnswer() {
        digest.awaitsAnswer = hasFeedback;
        lastEnd = Long.MIN_VALUE / 2;
    }

    /** Whether it is still waiting for that first answer. */
    public boolean isCalling() {
        return digest.awaitsAnswer && !heardFeedback();
    }

    /** Whether feedback has been missing for so long that only probes may go out. It takes in what has arrived. */
    public boolean isUnanswered(long nowSamples) {
        digest.poll(nowSamples);
        return digest.isSilent(nowSamples);
    }

    /** How many of the frames sent no receiver has yet spoken of. It takes in what has arrived. */
    public long unreportedFrames(long nowSamples) {
        digest.poll(nowSamples);
        return frames.sent() - 1 - Math.max(frames.heard(), caller == null ? -1 : caller.lastHeard());
    }

    public boolean hasTimedOut(long nowSamples) {
        return hasFeedback
                && nowSamples - digest.lastProgress >= settings.profile().samples(settings.timeoutS());
    }

    /** Decides what happens at this position of the stream, and fills in {@code frame} if that is to send it. */
    public Step next(long nowSamples, OutgoingFrame frame) {
        boolean mayNotSendData = mayNotSendData(nowSamples);
        boolean due = window.dueBytes() > 0;
        boolean exhausted = window.isEmpty() && window.sourceEnded();
        SessionSource.Stage stage = caller != null && hasFeedback
                ? caller.stage()
                : exhausted ? SessionSource.Stage.CONFIRMED : SessionSource.Stage.SENDING;
        if (stage == SessionSource.Stage.CONFIRMED) {
            return Step.FINISHED;
        } else if (stage == SessionSource.Stage.REFUSED) {
            return Step.REFUSED;
        } else if (hasTimedOut(nowSamples)) {
            return Step.TIMED_OUT;
        } else if (stage == SessionSource.Stage.SENDING && window.isEmpty() && !exhausted) {
            return Step.WAIT;
        } else if (!hasFeedback) {
            sendDue(nowSamples, frame);
            window.forgetSent();
        } else if (frames.sent() == 0 && !digest.awaitsAnswer) {
            open(nowSamples, frame);
        } else if (caller != null && caller.mayCall(nowSamples - lastEnd >= probeIntervalSamples)) {
            call(caller, nowSamples, frame);
        } else if (due && !mayNotSendData && signer != null && signer.needsControl(nowSamples)) {
            probe(nowSamples, frame, FrameHeader.Turn.KEEP);
        } else if (due && !mayNotSendData && owesLongProbe()) {
            frame.plan.preamble = Preamble.LONG;
            packer.planBlindly(frame);
            seal(nowSamples, frame, address(nowSamples, frame, FrameHeader.Turn.KEEP, 0, /* isData= */ false));
        } else if (due && !mayNotSendData) {
            sendDue(nowSamples, frame);
        } else if (nowSamples - lastEnd >= Math.max(probeIntervalSamples, Math.round(1.5 * digest.roundTripSamples))) {
            probe(nowSamples, frame, FrameHeader.Turn.KEEP);
        } else {
            return Step.WAIT;
        }
        return Step.SEND;
    }

    /** Seals a frame with no payload, to start now. Its answer tells which of the frames before it were lost. */
    public void probe(long nowSamples, OutgoingFrame frame, FrameHeader.Turn turn) {
        control(nowSamples, frame, turn, 0, signer == null ? 1 : SIGNED_PROBE_REPEATS);
    }

    /** Seals a payload that the caller has written, in the most robust mode, with its codeword at least so many times over. It is not acknowledged. Once such frames go unanswered, every other one is made for the weakest link. */
    public void control(long nowSamples, OutgoingFrame frame, FrameHeader.Turn turn, int payloadBytes, int repeats) {
        if (hasFeedback) {
            frames.makeRoom();
        }
        unanswered = digest.lastFeedback == unansweredSince ? unanswered + 1 : 1;
        unansweredSince = digest.lastFeedback;
        boolean triesLong = hasFeedback
                && LongSync.suits(settings.profile())
                && unanswered % 2 == 0
                && (unanswered > CONTROLS_IN_TWO_TURNS || digest.bytes == 0);
        frame.plan.preamble =
                triesLong || digest.faintness.preamble() == Preamble.LONG ? Preamble.LONG : Preamble.SHORT;
        packer.planBlindly(frame);
        frame.plan.repeats = Math.max(repeats, triesLong ? Faintness.MOST_REPEATS : digest.faintness.repeats());
        int length = address(nowSamples, frame, turn, payloadBytes, /* isData= */ false);
        while (frame.plan.repeats > 1 && !packer.hasRoomFor(frame, frame.plan.repeats * (length + Crc32.BYTES))) {
            frame.plan.repeats--;
        }
        seal(nowSamples, frame, length);
        frame.tagBytes = length - payloadBytes;
        probeIntervalSamples =
                frame.header.longPreamble ? DutyCycle.restAfter(frame.sampleCount()) : shortIntervalSamples;
    }

    /** Seals a payload that the caller has written and that may be lost, in this modulation. It is not acknowledged. */
    public void aside(long nowSamples, OutgoingFrame frame, int payloadBytes, Modulation modulation) {
        frames.makeRoom();
        frame.plan.preamble = Preamble.SHORT;
        packer.planBlindly(frame);
        frame.plan.mode = Mode.of(frame.plan.mode.waveform(), modulation, frame.plan.mode.code());
        seal(nowSamples, frame, address(nowSamples, frame, FrameHeader.Turn.KEEP, payloadBytes, /* isData= */ false));
    }

    /** Whether {@link #sendDue} may be called. It takes in the feedback messages that have arrived. */
    public boolean hasDue(long nowSamples) {
        return !mayNotSendData(nowSamples) && window.dueBytes() > 0;
    }

    /** On a link so faint that every frame needs a repeat, makes what is outstanding due again. Returns whether anything is due. */
    public boolean repeatIfFaint(long nowSamples) {
        digest.loseAllIfFaint();
        return hasDue(nowSamples);
    }

    /** Seals a frame of the datagrams that are due. */
    public void sendDue(long nowSamples, OutgoingFrame frame) {
        boolean triesLong = hasFeedback
                && digest.bytes == 0
                && !packer.isGuessing()
                && frames.sent() % 2 == 0
                && nowSamples > LinkTiming.samples(settings.profile(), FIRST_ANSWER_S);
        frame.plan.preamble = triesLong ? Preamble.LONG : digest.faintness.preamble();
        int length = packer.pack(nowSamples, frame);
        seal(nowSamples, frame, address(nowSamples, frame, FrameHeader.Turn.KEEP, length, /* isData= */ true));
    }

    /** Gives a tunnel's sender its link id and the two ends' names. Only before the first feedback message. */
    public void setPair(int linkId, int ownName, int peerName) {
        digest.linkId = linkId;
        if (signer != null) {
            signer.setNames(ownName, peerName);
        }
    }

    /** The node has been silent for longer than its own clock shows. Under a key its peer then needs a control frame before any more data. */
    public void noteSilence() {
        if (signer != null) {
            signer.oweControl();
        }
    }

    /** Counts on from the sender that this one replaces. */
    public void succeed(LinkSender earlier) {
        digest.bytes = earlier.digest.bytes;
    }

    /** Whether everything taken from the source has been acknowledged. */
    public boolean isSettled() {
        return window.isEmpty();
    }

    public int firstUnacknowledged() {
        return window.oldest();
    }

    public long lastFeedback() {
        return digest.lastFeedback;
    }

    public long lastProgress() {
        return digest.lastProgress;
    }

    /** A faint link hears none of the frames that are planned on a guess, so a probe that it can hear goes before the first, and then ever more seldom: as frames 1, 4, 9 and 16. */
    private boolean owesLongProbe() {
        return packer.isGuessing()
                && digest.bytes == 0
                && LongSync.suits(settings.profile())
                && Math.sqrt((double) frames.sent()) % 1 == 0;
    }

    private boolean mayNotSendData(long nowSamples) {
        return isUnanswered(nowSamples) || isCalling() || frames.isFull();
    }

    /** The first frame to a receiver that is known to be there is a short one, whose report is back a frame sooner. Under a key a call must wait for the challenge. */
    private void open(long nowSamples, OutgoingFrame frame) {
        if (caller == null || signer != null) {
            probe(nowSamples, frame, FrameHeader.Turn.KEEP);
        } else {
            call(caller, nowSamples, frame);
        }
    }

    private void call(Caller session, long nowSamples, OutgoingFrame frame) {
        frames.makeRoom();
        control(
                nowSamples,
                frame,
                FrameHeader.Turn.KEEP,
                session.writeCall(frames.sent(), frame.payload),
                calls++ == 0 ? 1 : CALL_REPEATS);
    }

    /** Fills in the header's fields for the link, and returns the payload's length once it has its tag, if there is a key. */
    private int address(long nowSamples, OutgoingFrame frame, FrameHeader.Turn turn, int payloadBytes, boolean isData) {
        frame.header.turn = turn;
        frame.header.linkId = digest.linkId;
        frame.header.frameNumber = (int) (frames.sent() % FrameHeader.FRAME_NUMBERS);
        if (signer == null) {
            return payloadBytes;
        } else if (caller != null && hasFeedback) {
            signer.setNames(caller.name(), caller.addressee());
        }
        return isData
                ? signer.signData(frame, payloadBytes)
                : signer.signControl(nowSamples, frame, payloadBytes, frames.sent());
    }

    private void seal(long nowSamples, OutgoingFrame frame, int payloadBytes) {
        framer.seal(frame, payloadBytes);
        int excerpts = Excerpts.count(settings.profile(), frame.header, frame.layout);
        frame.header.wantsExcerpts = excerpts > 0 && digest.excerpts.wants(nowSamples, excerpts);
        frame.header.pack();
        frame.startSample = nowSamples;
        frame.rationale.acknowledgedBytes = window.acknowledgedBytes();
        lastEnd = nowSamples + frame.sampleCount();
        frames.add(frame);
    }
}
