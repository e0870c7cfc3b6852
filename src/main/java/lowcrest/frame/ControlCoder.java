package lowcrest.frame;

import lowcrest.coding.ChannelCoder;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.coding.bits.Crc16;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.awpm.PacketPrecoder;

/**
 * The robust format of the header and the mode parameters: the half-rate code, repeated to fill whole blocks of
 * single-carrier QPSK, whose peaks are no higher than any payload's.
 */
public final class ControlCoder {
    public static final Code CODE = Code.CONV_1_2;
    public static final Modulation MODULATION = Modulation.QPSK;
    public static final int MAX_BYTES = FrameHeader.MAX_PARAMETER_BYTES + Crc16.BYTES;
    public static final int SCRAMBLER_SEED = 1;

    private ControlCoder() {}

    public static Waveform waveform(Profile profile) {
        return PacketPrecoder.singleCarrier(profile);
    }

    public static int maxBits(Profile profile) {
        return MODULATION.bits() * FrameLayout.maxBlocks(profile) * profile.subcarriers();
    }

    public static ChannelCoder coder(Profile profile) {
        return new ChannelCoder(profile.subcarriers(), MAX_BYTES, maxBits(profile));
    }
}
