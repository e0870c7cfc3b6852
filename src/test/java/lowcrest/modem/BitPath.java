package lowcrest.modem;

import java.util.Arrays;
import lowcrest.coding.ChannelCoder;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.coding.bits.Crc32;
import lowcrest.frame.FrameLayout;
import lowcrest.waveform.Profile;

/** A frame's bytes through the real header check and the real {@link Decoder}, uncoded and with no samples in between. */
public final class BitPath {
    private final Decoder decoder;
    private final ChannelCoder coder;
    private final Crc32 crc = new Crc32();
    private final byte[] bits;

    public BitPath(Profile profile) {
        decoder = new Decoder(profile);
        coder = Decoder.coder(profile);
        bits = new byte[FrameLayout.maxBits(profile)];
    }

    /** The payload with its CRC, as the modulator would send it. */
    public byte[] payload(OutgoingFrame frame) {
        crc.append(frame.header.packed(), frame.payload, frame.header.payloadBytes);
        return Arrays.copyOf(frame.payload, frame.header.payloadBytes + Crc32.BYTES);
    }

    /** False if the header fails. Only a frame that may be damaged is decoded, since that is most of the cost. */
    public boolean receive(byte[] header, byte[] payload, boolean damaged, ReceivedFrame into) {
        if (!into.header.unpack(header)) {
            return false;
        }
        System.arraycopy(payload, 0, into.payload, 0, payload.length);
        into.status = ReceivedFrame.Status.GOOD;
        if (damaged && into.header.payloadBytes > 0) {
            int bytes = Math.min(into.header.payloadBytes + Crc32.BYTES, bits.length / Byte.SIZE);
            into.header.payloadBytes = bytes - Crc32.BYTES;
            into.softBits = Byte.SIZE * bytes;
            coder.encode(Code.NONE, into.payload, bytes, into.header.frameNumber, bits, into.softBits);
            for (int n = 0; n < into.softBits; n++) {
                into.soft[n] = 1 - 2 * bits[n];
            }
            into.mode = Mode.of(WaveformKind.OFDM, Modulation.BPSK, Code.NONE);
            into.status = ReceivedFrame.Status.DEMODULATED;
            decoder.decode(into);
        }
        return true;
    }
}
