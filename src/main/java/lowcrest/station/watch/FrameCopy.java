package lowcrest.station.watch;

import lowcrest.coding.Loading;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.modem.Mode;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.PacketTree;

/** What a reader is shown of one data frame. */
public final class FrameCopy {
    private static final int MOST_SYMBOLS = 8192;

    public Mode mode = Mode.ALL.get(0);
    /** As the converter got them; or as they were heard, less DC, IQ imbalance and carrier offset. */
    public final Excerpt excerpt = new Excerpt(Excerpt.MOST_SAMPLES);
    /** On each subcarrier, lowest frequency first. */
    public final int[] bits;

    public final float[] power;
    /** Set only if the frame {@link #hasTree}. */
    public final PacketTree tree;

    /** Of a frame that was sent: how it was driven, and its ACLR by the amplifier's model, if that was measured. */
    public DriveSettings drive = DriveSettings.LINEAR;

    public double aclrDb = Double.NaN;

    /** Of a frame that was heard: its first symbols, equalised, and the channel that it came through. */
    public final Excerpt symbols = new Excerpt(MOST_SYMBOLS);

    public final ChannelState channel;

    FrameCopy(int subcarriers) {
        bits = new int[subcarriers];
        power = new float[subcarriers];
        tree = new PacketTree(subcarriers);
        channel = new ChannelState(subcarriers);
    }

    void setMode(Mode frameMode, Loading loading, byte[] parameters, int parameterBytes) {
        mode = frameMode;
        for (int k = 0; k < bits.length; k++) {
            bits[k] = mode.isLoaded() ? loading.bitsOn(k) : mode.modulation().bits();
            power[k] = mode.isLoaded() ? (float) loading.powerOn(k) : 1;
        }
        if (hasTree()) {
            tree.read(parameters, 0, parameterBytes);
        }
    }

    public boolean hasTree() {
        return mode.waveform().hasTree();
    }

    static void copy(ChannelState from, ChannelState to) {
        System.arraycopy(from.gain, 0, to.gain, 0, to.gain.length);
        System.arraycopy(from.noise, 0, to.noise, 0, to.noise.length);
    }
}
