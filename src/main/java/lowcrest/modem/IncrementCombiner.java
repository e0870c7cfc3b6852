package lowcrest.modem;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.coding.ChannelCoder;
import lowcrest.coding.bits.Crc32;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Incremental redundancy. It holds the soft bits of NR frames that failed, measures how much information they lack, and decodes them
 * again with each increment that names them. Only the payload's CRC is trusted, so a false increment can at worst spoil what is held.
 */
public final class IncrementCombiner {
    /** So many payloads are held; a further one replaces that which has waited longest. */
    public static final int PAYLOADS = 15;

    private static final int MAX_BITS = 1 << 19;

    /** A decoder needs so many times its data in information at rate 1, and this much more at rate 0. */
    private static final double LEAST_NEED = 1.03;

    private static final double LOW_RATE_NEED = 0.14;

    /** The information in a held soft bit of each size, 1 − H(1 / (1 + e^size)), if it is as sure as it should be. */
    private static final double[] INFORMATION = IntStream.rangeClosed(0, Byte.MAX_VALUE)
            .mapToDouble(steps -> 1 / (1 + Math.exp((double) steps / ChannelCoder.HELD_STEPS)))
            .map(wrong -> 1 + (wrong * Math.log(wrong) + (1 - wrong) * Math.log1p(-wrong)) / Math.log(2))
            .toArray();

    /** Free while it has no sendings. */
    private static final class Held {
        final Sendings sendings = new Sendings();
        final byte[] soft;
        int linkId;
        int payloadBytes;
        double information;
        long turn;

        Held(int maxBits) {
            soft = new byte[maxBits];
        }
    }

    private final ChannelCoder coder;
    private final Crc32 crc = new Crc32();
    private final List<Held> payloads;
    private long turns;

    IncrementCombiner(Profile profile, ChannelCoder coder) {
        this.coder = coder;
        payloads = Stream.generate(() -> new Held(maxBits(profile)))
                .limit(PAYLOADS)
                .toList();
    }

    /** The most coded bits that are held of one payload. */
    public static int maxBits(Profile profile) {
        return Math.min(MAX_BITS, FrameLayout.maxBits(profile));
    }

    /** Takes the failed NR frames in their order. It makes an increment good if it can, and says what a frame that it holds lacks. */
    void accept(ReceivedFrame frame, Mode mode) {
        FrameHeader header = frame.header;
        Held held = header.follows < 0 ? begin(header) : find(header.linkId, header.follows);
        if (held == null) {
            return;
        }
        Sendings sendings = held.sendings;
        int before = sendings.bits;
        if (before + frame.softBits > held.soft.length) {
            sendings.clear();
            return;
        }
        coder.mapTo(mode.isLoaded() ? frame.loading : mode.modulation());
        coder.hold(frame.soft, frame.softBits, header.frameNumber, held.soft, before);
        sendings.add(header, frame.softBits);
        header.payloadBytes = held.payloadBytes;
        if (before > 0) {
            coder.decodeHeld(
                    held.soft, sendings.bits, sendings.firstBits, frame.payload, held.payloadBytes + Crc32.BYTES);
            frame.combined = crc.matches(sendings.firstHeader, frame.payload, held.payloadBytes);
            frame.status = frame.combined ? ReceivedFrame.Status.GOOD : ReceivedFrame.Status.CORRUPT;
        }
        if (frame.combined || sendings.count == Sendings.MOST) {
            sendings.clear();
        } else {
            held.turn = ++turns;
            frame.lack = lack(held, before);
        }
    }

    /** Counts in the information of the bits from {@code from} on. */
    private static double lack(Held held, int from) {
        double information = held.information;
        for (int n = from; n < held.sendings.bits; n++) {
            information += INFORMATION[Math.abs(held.soft[n])];
        }
        held.information = information;
        double dataBits = Byte.SIZE * (held.payloadBytes + Crc32.BYTES);
        return Math.max(0, LEAST_NEED + LOW_RATE_NEED * (1 - dataBits / held.sendings.bits) - information / dataBits);
    }

    private Held begin(FrameHeader header) {
        Held held = find(header.linkId, header.frameNumber);
        if (held == null) {
            held = payloads.get(0);
            for (int n = 1; n < PAYLOADS && held.sendings.count > 0; n++) {
                Held other = payloads.get(n);
                held = other.sendings.count == 0 || other.turn < held.turn ? other : held;
            }
        }
        held.sendings.clear();
        held.linkId = header.linkId;
        held.payloadBytes = header.payloadBytes;
        held.information = 0;
        return held;
    }

    private @Nullable Held find(int linkId, int lastFrameNumber) {
        for (int n = 0; n < PAYLOADS; n++) {
            Held held = payloads.get(n);
            if (held.sendings.count > 0 && held.linkId == linkId && held.sendings.lastFrameNumber == lastFrameNumber) {
                return held;
            }
        }
        return null;
    }
}
