package lowcrest.coding;

import lowcrest.dsp.Samples;

/** Unbiased estimates of sent symbols, each with its signal-to-noise ratio. */
public final class SoftSymbols {
    public final Samples values;
    public final float[] snr;

    public SoftSymbols(int capacity) {
        values = new Samples(capacity);
        snr = new float[capacity];
    }

    /** Returns this buffer if it has room for so many symbols, and otherwise a new one that has. */
    public SoftSymbols withRoomFor(int count) {
        return snr.length < count ? new SoftSymbols(count) : this;
    }
}
