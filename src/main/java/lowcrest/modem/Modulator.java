package lowcrest.modem;

import lowcrest.coding.ChannelCoder;
import lowcrest.coding.Constellations;
import lowcrest.coding.bits.Crc32;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.FrameWriter;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;

/** A sealed frame's bytes to its samples: CRC, code, scrambler, interleaver, constellation and waveform. */
public final class Modulator {
    public final Framer framer;
    private final Crc32 crc = new Crc32();
    private final ChannelCoder coder;
    private final FrameWriter writer;

    /** The last payload's, as they were mapped. */
    final byte[] bits;

    public Modulator(Profile profile) {
        framer = new Framer(profile);
        bits = new byte[FrameLayout.maxBits(profile)];
        coder = new ChannelCoder(profile.subcarriers(), FrameHeader.MAX_PAYLOAD_BYTES + Crc32.BYTES, bits.length);
        writer = new FrameWriter(profile);
    }

    public void modulate(OutgoingFrame frame) {
        FrameHeader header = frame.header;
        Waveform waveform = framer.waveform(frame.plan.mode.waveform(), frame.plan.parameters, header.parameterBytes);
        Constellations constellations = frame.plan.constellations();
        Sendings earlier = frame.plan.earlier;
        int bytes = header.payloadBytes + Crc32.BYTES;
        int channelBits =
                frame.header.payloadBytes == 0 ? 0 : constellations.bits(frame.layout.payloadSymbols(waveform));
        coder.mapTo(constellations);
        if (header.follows >= 0) {
            crc.append(earlier.firstHeader, frame.payload, header.payloadBytes);
            coder.encodeIncrement(
                    frame.payload, bytes, earlier.firstBits, earlier.bits, header.frameNumber, bits, channelBits);
        } else if (frame.header.payloadBytes > 0) {
            crc.append(header.packed(), frame.payload, header.payloadBytes);
            coder.encode(frame.plan.mode.code(), frame.payload, bytes, header.frameNumber, bits, channelBits);
        }
        writer.write(header, frame.layout, frame.plan.parameters, waveform, constellations, bits, frame.samples);
    }
}
