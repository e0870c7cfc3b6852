package lowcrest.wifi;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.WritableByteChannel;

/**
 * Writes frames, FCS included, as a pcap file with nanosecond times and a radiotap header before each:
 *
 * <pre>
 * version 1 | pad 1 | length 2 | fields present 4 | flags 1 | rate 1 | [ MHz 2 | channel flags 2 ]
 * </pre>
 *
 * Each frame is written at once, so that a reader at the end of a pipe keeps up.
 */
public final class PcapWriter {
    private static final int MAGIC_NANOSECONDS = 0xA1B23C4D;
    private static final int LINKTYPE_RADIOTAP = 127;
    private static final int RECORD_HEADER_BYTES = 16;
    private static final int RADIOTAP_BYTES = 10;
    private static final int CHANNEL_BYTES = 4;
    private static final int MAX_PACKET_BYTES = RADIOTAP_BYTES + CHANNEL_BYTES + Layout.MAX_LENGTH;

    private static final int HAS_FLAGS_AND_RATE = 0b0110;
    private static final int HAS_CHANNEL = 0b1000;
    private static final int FCS_PRESENT = 0x10;
    private static final int FCS_BAD = 0x40;
    private static final int OFDM = 0x40;
    private static final int BAND_2_GHZ = 0x80;
    private static final int BAND_5_GHZ = 0x100;

    private final WritableByteChannel out;
    private final ByteBuffer buffer =
            ByteBuffer.allocate(RECORD_HEADER_BYTES + MAX_PACKET_BYTES).order(ByteOrder.LITTLE_ENDIAN);

    public PcapWriter(WritableByteChannel out) throws IOException {
        this.out = out;
        buffer.putInt(MAGIC_NANOSECONDS).putShort((short) 2).putShort((short) 4).putLong(0);
        buffer.putInt(MAX_PACKET_BYTES).putInt(LINKTYPE_RADIOTAP);
        flush();
    }

    /**
     * Writes one 802.11a/g frame.
     *
     * @param frequencyHz the channel's centre; NaN if unknown
     */
    public void write(WifiFrame frame, double frequencyHz) throws IOException {
        long mhz = Math.round(frequencyHz / 1e6);
        boolean hasChannel = mhz > 0 && mhz <= 0xFFFF;
        int headerBytes = RADIOTAP_BYTES + (hasChannel ? CHANNEL_BYTES : 0);
        long nanos = frame.startNanos();
        buffer.putInt((int) (nanos / 1_000_000_000)).putInt((int) (nanos % 1_000_000_000));
        buffer.putInt(headerBytes + frame.length).putInt(headerBytes + frame.length);
        buffer.putShort((short) 0).putShort((short) headerBytes);
        buffer.putInt(HAS_FLAGS_AND_RATE | (hasChannel ? HAS_CHANNEL : 0));
        buffer.put((byte) (FCS_PRESENT | (frame.fcsOk ? 0 : FCS_BAD))).put((byte) (2 * frame.rate.mbps()));
        if (hasChannel) {
            buffer.putShort((short) mhz).putShort((short) (OFDM | (mhz < 3000 ? BAND_2_GHZ : BAND_5_GHZ)));
        }
        buffer.put(frame.psdu, 0, frame.length);
        flush();
    }

    private void flush() throws IOException {
        buffer.flip();
        while (buffer.hasRemaining()) {
            out.write(buffer);
        }
        buffer.clear();
    }
}
