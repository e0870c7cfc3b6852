package lowcrest.link.mac;

import lowcrest.amplifier.Emission;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.coding.bits.Crc32;
import lowcrest.dsp.Samples;
import lowcrest.frame.FrameHeader;
import lowcrest.link.FeedbackSink;
import lowcrest.link.FrameSink;
import lowcrest.link.auth.Key;
import lowcrest.link.auth.Tags;
import lowcrest.link.wire.Feedback;
import lowcrest.link.wire.Records;
import lowcrest.modem.FramePlan.Preamble;
import lowcrest.modem.Framer;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.TransmitChain;
import lowcrest.modem.Transmitter;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.AmplifierDriver;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;
import org.jspecify.annotations.Nullable;

/**
 * Feedback as frames on the air. A reply is a few copies of one feedback message, whose frame numbers count down to zero so that
 * the sender knows when the air is free again. On a good link the first has the whole channel. The others are brief, and repeat their
 * codeword, so they arrive wherever any data does.
 */
public final class Replies {
    private static final Code CODE = Code.LDPC_1_2;

    /** A long map of acknowledgements is repeated less, so that no reply has more bytes in all. */
    private static final int MOST_REPEATED_BYTES = 1000;

    private final Profile profile;
    private final FeedbackShortener shortener;
    private final byte[] brief;
    private final Transmitter transmitter;
    private final int maxSamples;
    private final DriveSettings drive;
    private final @Nullable Tags tags;
    private final byte[] payload;
    private final Emission emission = new Emission();
    private long frames;

    /** Replies pass the same transmit chain as any frame, so a limit that they cannot meet is refused here. */
    public Replies(Profile profile, DriveSettings drive, @Nullable Key key) {
        this.drive = drive;
        tags = key == null ? null : new Tags(key);
        payload = new byte[Records.HEAD + Feedback.maxBytes(profile.subcarriers()) + Tags.DATA_BYTES];
        brief = new byte[payload.length];
        shortener = new FeedbackShortener(profile);
        int blocks =
                CODE.codedBits(Math.max(MOST_REPEATED_BYTES, payload.length) + Crc32.BYTES) / profile.subcarriers() + 1;
        this.profile = profile;
        maxSamples = Framer.maxSamples(profile, blocks, Framer.DENSE_TRAINING_SPACING);
        transmitter = new Transmitter(
                new TransmitChain(profile, AmplifierDriver.Metering.ON, 2 * blocks),
                drive,
                WaveformKind.OFDM.with(WaveformSettings.DEFAULTS),
                Modulation.BPSK,
                CODE,
                Framer.DENSE_TRAINING_SPACING);
    }

    /** Returns a frame that is just long enough for a reply. */
    public OutgoingFrame newFrame() {
        return new OutgoingFrame(profile, new Samples(maxSamples));
    }

    /** Seals one copy of a feedback message. */
    void seal(OutgoingFrame frame, byte[] feedback, int length, int copiesAfter, boolean first) {
        frame.header.linkId = Feedback.linkIdOf(feedback);
        frame.header.frameNumber = copiesAfter;
        frame.header.turn = FrameHeader.Turn.REPLY;
        boolean weak = shortener.isWeak(feedback, length);
        boolean whole = first && !weak;
        int bytes = whole ? write(frame, feedback, length) : write(frame, brief, shortener.writeBriefly(brief));
        frame.plan.repeats = whole
                ? 1
                : Math.max(
                        1,
                        Math.min(
                                weak ? Math.max(FeedbackShortener.REPEATS, shortener.faintness.repeats()) : 2,
                                MOST_REPEATED_BYTES / bytes));
        frame.plan.preamble = shortener.faintness.preamble() == Preamble.LONG ? Preamble.LONG : Preamble.SHORT;
        transmitter.seal(frame, payload, bytes);
    }

    /** Seals an excerpt, which goes ahead of the reply's copies. */
    void sealExcerpt(OutgoingFrame frame, byte[] excerpt, int length) {
        frame.header.linkId = Feedback.linkIdOf(excerpt);
        frame.header.frameNumber = Mac.COPIES;
        frame.header.turn = FrameHeader.Turn.REPLY;
        frame.plan.repeats = 1;
        frame.plan.preamble = Preamble.SHORT;
        transmitter.seal(
                frame,
                payload,
                write(frame, excerpt, length),
                Mode.of(WaveformKind.OFDM, ExcerptBacklog.modulationFor(excerpt), CODE));
    }

    /** Makes a message the payload, and returns that one's length. The tag takes no names, since the message itself is bound to its session. */
    private int write(OutgoingFrame frame, byte[] message, int length) {
        int bytes = Records.put(Records.FEEDBACK, payload, 0, message, length);
        return tags == null ? bytes : tags.signData(frame.header, 0, 0, payload, bytes);
    }

    /** Returns the chain that the sealed frames must pass. */
    public TransmitChain chain() {
        return transmitter.chain();
    }

    /** Counts a frame that has gone out. */
    public void count(OutgoingFrame frame) {
        emission.add(frame.emission);
        frames++;
    }

    public DriveSettings drive() {
        return drive;
    }

    /** What all the frames so far emitted. */
    public Emission emission() {
        return emission;
    }

    public long frames() {
        return frames;
    }

    /** The sender's side: passes on the feedback messages in one link's replies. */
    public static FrameSink reader(int linkId, @Nullable Key key, FeedbackSink sink) {
        Tags tags = key == null ? null : new Tags(key);
        byte[] message = new byte[FrameHeader.MAX_PAYLOAD_BYTES];
        return (frame, nowSamples) -> {
            if (frame.header.turn != FrameHeader.Turn.REPLY || frame.header.linkId != linkId) {
                return false;
            } else if (tags != null && frame.status == ReceivedFrame.Status.GOOD && !tags.takeData(frame, 0, 0)) {
                frame.unauthentic = true;
                return false;
            }
            int length = frame.status == ReceivedFrame.Status.GOOD
                    ? Records.take(Records.FEEDBACK, frame.payload, frame.header.payloadBytes, message)
                    : 0;
            if (length > 0) {
                sink.send(nowSamples, message, length);
            }
            return true;
        };
    }
}
