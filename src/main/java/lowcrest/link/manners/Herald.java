package lowcrest.link.manners;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.coding.bits.Crc32;
import lowcrest.dsp.Samples;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.LinkTiming;
import lowcrest.frame.LongSync;
import lowcrest.link.Faintness;
import lowcrest.link.auth.Key;
import lowcrest.link.auth.Tags;
import lowcrest.link.mac.Mac;
import lowcrest.link.wire.CallSign;
import lowcrest.link.wire.Notice;
import lowcrest.modem.FramePlan;
import lowcrest.modem.Framer;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.TransmitChain;
import lowcrest.modem.Transmitter;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.AmplifierDriver;
import lowcrest.modem.drive.Drive;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;
import org.jspecify.annotations.Nullable;

/** Makes what a node sends for its manners: notices, and its call sign in Morse. Both pass a transmit chain and its limits. */
public final class Herald {
    /** The Morse tone lies an eighth of the bandwidth above the carrier, clear of a radio's leak and DC spike. */
    private static final int TONE_PERIOD_CHIPS = 8;

    private static final Code CODE = Code.LDPC_1_2;

    private final Profile profile;
    private final Optional<CallSign> callSign;
    private final Transmitter transmitter;
    private final Notice notice = new Notice();
    private final @Nullable Tags tags;
    private final byte[] payload = new byte[Notice.MOST_BYTES + Tags.DATA_BYTES];

    /** A notice of times can be made while the radio has yet to take a plain one, so each kind has a frame. */
    private final OutgoingFrame plain;

    private final OutgoingFrame timed;
    private final List<Morse.Piece> morse;
    private final long morseSamples;
    private final long longestNotice;

    /** Refuses a limit that a notice or the Morse cannot meet. */
    public Herald(Profile profile, DriveSettings drive, Optional<CallSign> callSign, @Nullable Key key) {
        this.profile = profile;
        tags = key == null ? null : new Tags(key);
        this.callSign = callSign;
        int blocks =
                repeats(LongSync.suits(profile)) * CODE.codedBits(payload.length + Crc32.BYTES) / profile.subcarriers()
                        + 1;
        transmitter = new Transmitter(
                new TransmitChain(profile, AmplifierDriver.Metering.OFF, 2 * blocks),
                drive,
                WaveformKind.OFDM.with(WaveformSettings.DEFAULTS),
                Modulation.BPSK,
                CODE,
                Framer.DENSE_TRAINING_SPACING);
        int maxSamples = Framer.maxSamples(profile, blocks, Framer.DENSE_TRAINING_SPACING);
        plain = new OutgoingFrame(profile, new Samples(maxSamples));
        timed = new OutgoingFrame(profile, new Samples(maxSamples));
        longestNotice = notice(0, LongSync.suits(profile), 0, 0).sampleCount();
        Drive level = Objects.requireNonNull(timed.plan.drive);
        Optional<Morse> keyed = callSign.map(sign ->
                new Morse(sign, profile.sampleRateHz(), tonePeriod(profile), pip -> level.shapeOther(profile, pip)));
        morse = keyed.map(Morse::pieces).orElse(List.of());
        morseSamples = keyed.map(Morse::samples).orElse(0L);
    }

    /** The samples in one cycle of the Morse tone. */
    public static int tonePeriod(Profile profile) {
        return TONE_PERIOD_CHIPS * profile.oversample();
    }

    /** What the rules must know of a link that this announces, on a radio that starts each burst with so much silence. */
    public Etiquette.Lengths lengths(double leadInS) {
        double rateHz = profile.sampleRateHz();
        long notices = Mac.COPIES * longestNotice;
        long frame = (long) LinkTiming.usualBlocks(profile) * profile.blockSamples();
        return new Etiquette.Lengths(
                (longestNotice + 2 * frame) / rateHz,
                morse.isEmpty() ? 0 : (notices + morseSamples) / rateHz,
                notices / rateHz,
                leadInS);
    }

    boolean hasCallSign() {
        return callSign.isPresent();
    }

    List<Morse.Piece> morse() {
        return morse;
    }

    long morseSamples() {
        return morseSamples;
    }

    /** No notice is longer. */
    long longestNotice() {
        return longestNotice;
    }

    /** Returns a notice of the call sign alone, shaped, which is valid until the next such. */
    OutgoingFrame plainNotice(int linkId, boolean weak) {
        return make(plain, linkId, weak, 0, 0);
    }

    /**
     * Returns a notice of these times in samples, shaped, which is valid until the next such.
     *
     * @param weak whether the link needs the long preamble
     */
    OutgoingFrame notice(int linkId, boolean weak, long morseFor, long quietFor) {
        return make(timed, linkId, weak, morseFor, quietFor);
    }

    private OutgoingFrame make(OutgoingFrame frame, int linkId, boolean weak, long morseFor, long quietFor) {
        frame.header.linkId = linkId;
        frame.header.turn = FrameHeader.Turn.REPLY;
        frame.plan.repeats = repeats(weak);
        frame.plan.preamble = weak ? FramePlan.Preamble.LONG : FramePlan.Preamble.SHORT;
        int length = notice.write(milliseconds(morseFor), milliseconds(quietFor), callSign, payload);
        transmitter.seal(frame, payload, tags == null ? length : tags.signData(frame.header, 0, 0, payload, length));
        transmitter.chain().modulate(frame);
        transmitter.chain().shape(frame);
        return frame;
    }

    private static int repeats(boolean weak) {
        return weak ? Faintness.MOST_REPEATS : 2;
    }

    private long milliseconds(long samples) {
        return (long) Math.ceil(1e3 * samples / profile.sampleRateHz());
    }
}
