package lowcrest.link;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.modem.Drive;
import lowcrest.modem.Drives;
import lowcrest.modem.Framer;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** The sending half of a link: decides what goes out next and in which mode, and takes in the feedback. */
public final class LinkSender {
    /** What {@link #next} decided. */
    public enum Step {
        /** The frame is sealed and should start now. */
        SEND,
        /** Nothing is due yet. */
        WAIT,
        /** Everything has been acknowledged or, with no feedback, sent. */
        FINISHED,
        TIMED_OUT
    }

    /** Long enough for the preamble and header to cost a tenth, short enough for 5 Hz fading to be followed. */
    private static final int FRAME_SYMBOLS = 10240;

    private static final int MIN_FRAME_BLOCKS = 32;
    /** With no feedback for this long, only probes are framed. With what a radio still has queued, data ends within 3 s. */
    static final double SILENCE_S = 2.5;

    /** Unanswered, a transmitter rests this many times as long as it was on, whatever padding its driver adds. */
    public static final int REST_PER_KEYED = 24;
    /** Probes are at least this many of their own lengths apart, so they take 4% of the time at most. */
    private static final int PROBE_SPACING = 25;

    private static final double FIRST_PROBE_S = 0.05;
    /** Half the frame numbers, so that a report's frame is never ambiguous. */
    private static final int MAX_UNREPORTED = FrameHeader.FRAME_NUMBERS / 2;

    private static final int MOST_TEACHING = 4;

    private final LinkSettings settings;
    private final Profile profile;
    private final @Nullable FeedbackSource feedback;
    private final Framer framer;
    private final SendWindow window;
    private final @Nullable ModePolicy policy;

    /** How a frame goes that is not planned on a report. */
    private final Mode blindMode;

    private final Drive blindDrive;
    private final float[] flat;
    private final Feedback report;
    private final ReportedNoise noise;
    private final byte[] message;
    private final SentFrame[] sent = new SentFrame[FrameHeader.FRAME_NUMBERS];
    private final LongConsumer markLost = this::markLost;
    private final int frameBlocks;
    private final long probeIntervalSamples;

    private int linkId;
    private boolean awaitsAnswer;
    private long frames;
    private long feedbackBytes;
    private long heardFrame = -1;
    private int lastSequence;
    private long lastFeedback;
    private long lastProgress;
    private long lastEnd;
    private double roundTripSamples;

    /**
     * A sender, which first measures the drives that it may need.
     *
     * @param feedback null for a one-way link
     */
    public LinkSender(LinkSettings settings, Drives drives, DatagramSource source, @Nullable FeedbackSource feedback) {
        this.settings = settings;
        this.feedback = feedback;
        profile = settings.profile();
        linkId = settings.linkId();
        framer = new Framer(profile);
        window = new SendWindow(source);
        blindMode = feedback == null
                ? settings.choices().blind()
                : settings.choices().mostRobust();
        blindDrive = drives.usual(settings.choices().waveforms().get(0), blindMode.modulation());
        policy = feedback == null ? null : new ModePolicy(settings, drives, framer);
        flat = profile.flatSnr();
        report = new Feedback(profile.subcarriers());
        noise = new ReportedNoise(profile.subcarriers());
        message = new byte[Feedback.maxBytes(profile.subcarriers())];
        Arrays.setAll(sent, n -> new SentFrame(blindDrive));
        frameBlocks = frameBlocks(profile);
        probeIntervalSamples = (long) PROBE_SPACING * new FrameLayout(profile).samples();
        roundTripSamples = (double) profile.samples(FIRST_PROBE_S);
    }

    /** The payload blocks of a frame that is sized by time. */
    public static int frameBlocks(Profile profile) {
        return Math.max(MIN_FRAME_BLOCKS, FRAME_SYMBOLS / profile.subcarriers());
    }

    /** Whether any report has come back. */
    public boolean heardFeedback() {
        return heardFrame >= 0;
    }

    /** The size of all the reports that were used. */
    public long feedbackBytes() {
        return feedbackBytes;
    }

    /** See {@link ReportedNoise}. */
    public List<Double> reportedNoiseDb() {
        return noise.meanDb();
    }

    /** For a receiver that may not be there yet: only probes go out until one is answered. */
    public void awaitAnswer() {
        awaitsAnswer = feedback != null;
        lastEnd = Long.MIN_VALUE / 2;
    }

    /** Whether it is still waiting for that first answer. */
    public boolean isCalling() {
        return awaitsAnswer && !heardFeedback();
    }

    /** Whether feedback has been missing for so long that only probes may go out. It takes in what has arrived. */
    public boolean isUnanswered(long nowSamples) {
        takeReports(nowSamples);
        return feedback != null && nowSamples - lastFeedback >= profile.samples(SILENCE_S);
    }

    /** How many of the frames sent no report has yet spoken of. It takes in what has arrived. */
    public long unreportedFrames(long nowSamples) {
        takeReports(nowSamples);
        return frames - 1 - heardFrame;
    }

    public boolean hasTimedOut(long nowSamples) {
        return feedback != null && nowSamples - lastProgress >= profile.samples(settings.timeoutS());
    }

    /** Decides what happens at this position of the stream, and fills in {@code frame} if that is to send it. */
    public Step next(long nowSamples, OutgoingFrame frame) {
        boolean mayNotSendData = mayNotSendData(nowSamples);
        boolean due = window.dueBytes() > 0;
        frame.header.trainingSpacing = settings.trainingSpacing();
        if (window.isEmpty() && window.sourceEnded()) {
            return Step.FINISHED;
        } else if (hasTimedOut(nowSamples)) {
            return Step.TIMED_OUT;
        } else if (window.isEmpty()) {
            return Step.WAIT;
        } else if (policy == null) {
            chooseBlindly(frame);
            fill(frame);
            window.forgetSent();
            return send(nowSamples, frame, FrameHeader.Turn.KEEP);
        } else if (frames == 0 && !awaitsAnswer) {
            probe(nowSamples, frame, FrameHeader.Turn.KEEP); // its report is back a frame sooner
            return Step.SEND;
        } else if (due && !mayNotSendData) {
            plan(policy, nowSamples, frame);
            return send(nowSamples, frame, FrameHeader.Turn.KEEP);
        } else if (nowSamples - lastEnd >= Math.max(probeIntervalSamples, Math.round(1.5 * roundTripSamples))) {
            probe(nowSamples, frame, FrameHeader.Turn.KEEP);
            return Step.SEND;
        }
        return Step.WAIT;
    }

    /** Seals a frame with no payload, to start now. Its answer tells which of the frames before it were lost. */
    public void probe(long nowSamples, OutgoingFrame frame, FrameHeader.Turn turn) {
        control(nowSamples, frame, turn, 0);
    }

    /** The same with a payload that the caller has written, in the most robust mode. It is never repeated. */
    void control(long nowSamples, OutgoingFrame frame, FrameHeader.Turn turn, int payloadBytes) {
        if (feedback != null && frames - heardFrame > MAX_UNREPORTED) {
            frames--; // probes now share a number, so that no record still needed is overwritten
        }
        chooseBlindly(frame);
        frame.header.parameterBytes = payloadBytes == 0 ? 0 : frame.header.parameterBytes;
        frame.header.payloadBytes = payloadBytes;
        send(nowSamples, frame, turn);
    }

    /** Whether {@link #sendDue} may be called. It takes in the reports that have arrived. */
    boolean hasDue(long nowSamples) {
        return !mayNotSendData(nowSamples) && window.dueBytes() > 0;
    }

    /** For a caller that keeps the turns itself, on a link with feedback: seals a frame of the datagrams that are due. */
    void sendDue(long nowSamples, OutgoingFrame frame) {
        frame.header.trainingSpacing = settings.trainingSpacing();
        plan(Objects.requireNonNull(policy), nowSamples, frame);
        send(nowSamples, frame, FrameHeader.Turn.KEEP);
    }

    int linkId() {
        return linkId;
    }

    /** Only before the first report. */
    void setLinkId(int id) {
        linkId = id;
    }

    /** Counts on from the sender that this one replaces. */
    void succeed(LinkSender earlier) {
        feedbackBytes = earlier.feedbackBytes;
    }

    /** Whether everything taken from the source has been acknowledged. */
    boolean isSettled() {
        return window.isEmpty();
    }

    int firstUnacknowledged() {
        return window.oldest();
    }

    long lastFeedback() {
        return lastFeedback;
    }

    /** When a report last acknowledged something new, or left nothing to acknowledge. */
    long lastProgress() {
        return lastProgress;
    }

    private boolean mayNotSendData(long nowSamples) {
        return isUnanswered(nowSamples) || isCalling() || frames - heardFrame >= MAX_UNREPORTED;
    }

    private void plan(ModePolicy chooser, long nowSamples, OutgoingFrame frame) {
        if (!chooser.hasReport()) {
            chooseBlindly(frame);
            fill(frame);
            return;
        }
        SentFrame lost = record(Math.max(0, window.dueLoser()));
        boolean combinable = lost.number == window.dueLoser()
                && chooser.hindsight().isHeld(lost)
                && window.waitsWhole(lost.payloadBytes);
        if (chooser.choose(
                nowSamples + (long) frameBlocks * profile.blockSamples(),
                frameBlocks,
                window.dueBytes() + Records.DATAGRAM_OVERHEAD,
                combinable ? lost : null,
                frame,
                record(frames))) {
            window.sendWhole(frames, frame.payload, lost.payloadBytes);
            frame.header.payloadBytes = lost.payloadBytes;
        } else {
            fill(frame);
        }
    }

    private void chooseBlindly(OutgoingFrame frame) {
        frame.mode = blindMode;
        frame.drive = blindDrive;
        frame.namesClipping = policy != null && settings.choices().refines();
        frame.header.parameterBytes =
                settings.choices().waveforms().get(0).planner().plan(flat, frame.parameters);
        frame.rationale.clear();
        record(frames).setUnplanned(blindDrive);
    }

    /** A frame sized by time takes the nearest whole number of datagrams; every frame takes at least one. */
    private void fill(OutgoingFrame frame) {
        int most = framer.capacityBytes(frame, Integer.MAX_VALUE);
        int aim = settings.frameBytes() > 0 ? most : framer.capacityBytes(frame, frameBlocks);
        most = settings.frameBytes() > 0 ? Math.min(most, settings.frameBytes()) : most;
        int length = 0;
        for (int bytes = window.dueBytes(); bytes > 0; bytes = window.dueBytes()) {
            if (length > 0 && (length + bytes / 2 > aim || length + bytes + Records.DATAGRAM_OVERHEAD > most)) {
                break;
            }
            length = window.sendDue(frames, frame.payload, length);
        }
        frame.header.payloadBytes = length;
    }

    private Step send(long nowSamples, OutgoingFrame frame, FrameHeader.Turn turn) {
        frame.header.turn = turn;
        frame.header.linkId = linkId;
        frame.header.frameNumber = (int) (frames % FrameHeader.FRAME_NUMBERS);
        frame.header.trainingSpacing = settings.trainingSpacing();
        framer.seal(frame);
        frame.startSample = nowSamples;
        lastEnd = nowSamples + frame.sampleCount();
        frame.rationale.acknowledgedBytes = window.acknowledgedBytes();
        SentFrame record = record(frames);
        record.number = frames++;
        record.startSample = nowSamples;
        record.endSample = lastEnd;
        record.payloadBytes = frame.header.payloadBytes;
        record.lost = false;
        record.receipt.backoffDb = Double.NaN;
        frame.receipt = record.receipt;
        return Step.SEND;
    }

    private void takeReports(long nowSamples) {
        int length = feedback == null ? 0 : feedback.poll(nowSamples, message);
        while (feedback != null && length > 0) {
            takeReport(length, nowSamples);
            length = feedback.poll(nowSamples, message);
        }
    }

    private void takeReport(int length, long nowSamples) {
        if (!report.decode(message, length)
                || report.linkId != linkId
                || (heardFeedback() && report.sequence - lastSequence <= 0)) {
            return;
        }
        long frame = frames - 1 - Math.floorMod(frames - 1 - report.frameNumber, FrameHeader.FRAME_NUMBERS);
        if (frame < Math.max(0, heardFrame)) {
            return;
        }
        double roundTrip =
                (double) Math.max(0, nowSamples - record(frame).endSample - profile.samples(report.ageMicros * 1e-6));
        roundTripSamples += (roundTrip - roundTripSamples) / (heardFeedback() ? 8 : 1);
        lastSequence = report.sequence;
        lastFeedback = nowSamples;
        if (window.apply(report, frame, markLost) || window.isEmpty() || isCalling()) {
            lastProgress = nowSamples;
        }
        feedbackBytes += length;
        noise.add(report);
        if (policy != null) {
            policy.learnChannel(report, record(frame));
            settle(policy.hindsight(), frame);
        }
    }

    /** A run of frames that one report settles was planned alike, or lost to one outage, so only a few of them teach. */
    private void settle(Hindsight hindsight, long frame) {
        long stride = (frame - heardFrame + MOST_TEACHING - 1) / MOST_TEACHING;
        long inFlight = frames - heardFrame;
        while (heardFrame < frame) {
            heardFrame++;
            hindsight.settle(record(heardFrame), heardFrame == frame, (frame - heardFrame) % stride == 0, inFlight);
        }
    }

    private void markLost(long frame) {
        record(frame).lost = true;
    }

    private SentFrame record(long frame) {
        return sent[(int) (frame % sent.length)];
    }
}
