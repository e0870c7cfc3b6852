package lowcrest.modem;

import lowcrest.dsp.Samples;
import lowcrest.frame.FrameLayout;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;

/** What a measurement needs of a frame beyond its bytes. It is reused, and holds for the frame being handed over. */
public final class FrameDetail {
    /** Whether its training held together to the end, as it does not where samples were lost. */
    public boolean whole;

    /** Whether the payload was demodulated; if not, the symbols and decisions are not this frame's. */
    public boolean demodulated;

    /** The frame as it was heard, less DC, IQ imbalance and carrier offset. */
    public final Samples samples;

    /** The payload's, equalised. */
    public final Samples symbols;

    public int symbolCount;

    /** The payload's bits as the demapper took them, before decoding. */
    public final byte[] decisions;

    public FrameDetail(Profile profile) {
        samples = new Samples(FrameLayout.maxSamples(profile));
        symbols = new Samples(Waveform.maxSymbols(profile, FrameLayout.maxBlocks(profile)));
        decisions = new byte[FrameLayout.maxBits(profile)];
    }
}
