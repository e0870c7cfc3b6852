package lowcrest.modem;

import lowcrest.coding.ChannelCoder;
import lowcrest.coding.bits.Crc32;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** A frame's soft bits to its checked bytes. A frame that fails is refined and decoded again, while that helps. */
final class Decoder {
    private static final int MOST_PASSES = 4;

    /** A pass that does not take this share off the symbols' variance is the last. */
    private static final double LEAST_PROGRESS = 0.1;

    /** NR works nearer to the limit, where a decoder that fails has learnt less, so its passes gain more slowly. */
    private static final int MOST_NR_PASSES = 6;

    private static final double LEAST_NR_PROGRESS = 0.03;

    private final Profile profile;
    private final ChannelCoder coder;
    private final Crc32 crc = new Crc32();
    private @Nullable IterativeCanceller refiner;

    Decoder(Profile profile) {
        this.profile = profile;
        coder = coder(profile);
    }

    static ChannelCoder coder(Profile profile) {
        return new ChannelCoder(
                profile.subcarriers(), FrameHeader.MAX_PAYLOAD_BYTES + Crc32.BYTES, FrameLayout.maxBits(profile));
    }

    /** Makes a demodulated frame good or corrupt, and leaves any other as it is. */
    void decode(ReceivedFrame frame) {
        Mode mode = frame.mode;
        if (frame.status != ReceivedFrame.Status.DEMODULATED || mode == null) {
            return;
        }
        if (frame.header.follows >= 0) {
            // An increment means nothing until the combiner has it.
            frame.status = ReceivedFrame.Status.CORRUPT;
            return;
        }
        coder.mapTo(mode.isLoaded() ? frame.loading : mode.modulation());
        boolean good = attempt(frame, mode, frame.soft);
        if (frame.observation.count > 0) {
            refiner = refiner == null ? new IterativeCanceller(profile) : refiner;
            good = good || (!frame.hurried && refine(frame, mode, refiner));
        }
        frame.status = good ? ReceivedFrame.Status.GOOD : ReceivedFrame.Status.CORRUPT;
    }

    private boolean refine(ReceivedFrame frame, Mode mode, IterativeCanceller with) {
        int bytes = frame.header.payloadBytes + Crc32.BYTES;
        double variance = Double.POSITIVE_INFINITY;
        boolean nr = mode.code().isRateless();
        while (frame.passes < (nr ? MOST_NR_PASSES : MOST_PASSES)) {
            coder.beliefs(mode.code(), bytes, frame.header.frameNumber, with.soft, frame.softBits);
            double before = variance;
            variance = with.believe(frame, mode);
            if (variance > (1 - (nr ? LEAST_NR_PROGRESS : LEAST_PROGRESS)) * before) {
                break;
            }
            with.refine(frame, mode);
            frame.passes++;
            if (attempt(frame, mode, with.soft)) {
                return true;
            }
        }
        return false;
    }

    private boolean attempt(ReceivedFrame frame, Mode mode, float[] soft) {
        FrameHeader header = frame.header;
        coder.decode(
                mode.code(),
                soft,
                frame.softBits,
                header.frameNumber,
                frame.payload,
                header.payloadBytes + Crc32.BYTES);
        return crc.matches(header.packed(), frame.payload, header.payloadBytes);
    }
}
