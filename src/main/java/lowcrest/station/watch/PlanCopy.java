package lowcrest.station.watch;

import lowcrest.coding.Loading;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.modem.Mode;
import lowcrest.waveform.PacketTree;

/** What a frame did with its subcarriers. */
public final class PlanCopy {
    public Mode mode = Mode.ALL.get(0);
    /** On each subcarrier, lowest frequency first. */
    public final int[] bits;

    public final float[] power;
    /** Set only if the frame {@link #hasTree}. */
    public final PacketTree tree;

    /** Of a frame that was heard, the channel that it came through. */
    public final ChannelState channel;

    PlanCopy(int subcarriers) {
        channel = new ChannelState(subcarriers);
        bits = new int[subcarriers];
        power = new float[subcarriers];
        tree = new PacketTree(subcarriers);
    }

    /** Whether a frame in this mode has a tree or a loading. */
    static boolean isAdapted(Mode mode) {
        return mode.isLoaded() || mode.waveform().hasTree();
    }

    void set(Mode frameMode, Loading loading, byte[] parameters, int parameterBytes) {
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
}
