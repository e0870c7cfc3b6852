package lowcrest.modem;

import lowcrest.coding.ChannelCoder;
import lowcrest.coding.Crc32;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.waveform.Profile;

/** A frame's soft bits to its checked bytes. */
public final class Decoder {
    private final ChannelCoder coder;
    private final Crc32 crc = new Crc32();

    public Decoder(Profile profile) {
        coder = new ChannelCoder(
                profile.subcarriers(), FrameHeader.MAX_PAYLOAD_BYTES + Crc32.BYTES, FrameLayout.maxBits(profile));
    }

    /** Makes a demodulated frame good or corrupt, and leaves any other as it is. */
    public void decode(ReceivedFrame frame) {
        Mode mode = frame.mode;
        if (frame.status != ReceivedFrame.Status.DEMODULATED || mode == null) {
            return;
        }
        FrameHeader header = frame.header;
        coder.decode(
                mode.code(),
                frame.soft,
                frame.softBits,
                header.frameNumber,
                frame.payload,
                header.payloadBytes + Crc32.BYTES);
        boolean good = crc.matches(header.packed(), frame.payload, header.payloadBytes);
        frame.status = good ? ReceivedFrame.Status.GOOD : ReceivedFrame.Status.CORRUPT;
    }
}
