package lowcrest.waveform;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;

/**
 * Clipping and filtering as the papers do it: each block is clipped once, and what that puts outside its subcarriers is
 * removed with a DFT. Some of each peak grows back, but the spectrum stays as it was.
 */
public final class BlockClipper {
    private final Profile profile;
    private final BlockModem modem;
    private final Samples excess;
    private final Samples spectrum;

    public BlockClipper(Profile profile) {
        this.profile = profile;
        modem = new BlockModem(profile);
        excess = new Samples(profile.blockSamples() + profile.crossfadeSamples());
        spectrum = new Samples(profile.subcarriers());
    }

    /** Clips so many blocks from {@code at}, in place. */
    public void clip(Samples x, int at, int blocks, float amplitude) {
        int count = profile.blockSamples();
        for (int start = at; start < at + blocks * count; start += count) {
            x.copyTo(start, excess, 0, count);
            Arithmetic.limit(excess, count, amplitude);
            Arithmetic.addScaled(x, start, -1, excess, 0, count);
            modem.analyse(excess, 0, spectrum);
            excess.clear(0, profile.crossfadeSamples());
            modem.synthesise(spectrum, excess, 0);
            Arithmetic.addScaled(excess, 0, 1, x, start, excess.capacity());
        }
    }
}
