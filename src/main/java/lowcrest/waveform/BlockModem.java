package lowcrest.waveform;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.transform.Fft;

/**
 * The cyclic-prefix modem that most waveforms share. Subcarrier k of M sits at (k − M/2)/M of the bandwidth. Neighbouring
 * blocks cross-fade with a raised cosine over the start of the prefix, which keeps the spectrum in its channel.
 */
public final class BlockModem {
    private final int subcarriers;
    private final int size;
    private final int prefix;
    private final int fade;
    private final float[] rise;
    private final float[] fall;
    private final Fft fft;
    /** The subcarriers in the FFT's order; the bins between the band's edges stay zero. */
    private final Samples bins;

    private final Samples body;
    private final Samples ramp;

    public BlockModem(Profile profile) {
        subcarriers = profile.subcarriers();
        size = profile.fftSize();
        prefix = profile.prefixSamples();
        fade = profile.crossfadeSamples();
        rise = Windows.rise(fade);
        fall = Arrays.copyOfRange(Windows.hann(2 * fade), fade, 2 * fade);
        fft = new Fft(size);
        body = new Samples(size);
        bins = new Samples(size);
        ramp = new Samples(fade);
    }

    /** Writes one block, of unit power for subcarriers of unit power; see {@link Waveform#modulate} for its edges. */
    public void synthesise(Samples spectrum, Samples out, int at) {
        int half = subcarriers / 2;
        float gain = (float) (1 / Math.sqrt(subcarriers));
        Arithmetic.scale(spectrum, half, gain, bins, 0, half);
        Arithmetic.scale(spectrum, 0, gain, bins, size - half, half);
        fft.inverse(bins, 0, out, at + prefix);
        if (fade > 0) {
            Arithmetic.weight(out, at + size, rise, 0, ramp, 0, fade);
            Arithmetic.addScaled(ramp, 0, 1, out, at, fade);
            Arithmetic.weight(out, at + prefix, fall, 0, out, at + prefix + size, fade);
        }
        out.copyTo(at + size + fade, out, at + fade, prefix - fade);
    }

    /** Undoes {@link #synthesise}. */
    public void analyse(Samples in, int at, Samples spectrum) {
        transform(in, at);
        subcarriers(0, spectrum);
    }

    /**
     * The first half of {@link #analyse}. The window starts midway through the clean part of the prefix, so that paths may
     * come as much before {@code at} as after it.
     */
    public void transform(Samples in, int at) {
        int early = (prefix - fade) / 2;
        in.copyTo(at + prefix, body, 0, size - early);
        in.copyTo(at + prefix - early, body, size - early, early);
        fft.forward(body);
    }

    /** The second half: the subcarriers of the last block transformed, for a carrier that lies {@code shift} bins high. */
    public void subcarriers(int shift, Samples spectrum) {
        float gain = (float) (Math.sqrt(subcarriers) / size);
        int lowest = (shift - subcarriers / 2) & (size - 1);
        int beforeWrap = Math.min(subcarriers, size - lowest);
        Arithmetic.scale(body, lowest, gain, spectrum, 0, beforeWrap);
        Arithmetic.scale(body, 0, gain, spectrum, beforeWrap, subcarriers - beforeWrap);
    }

    /** The middle of the analysis window, in samples from the block's start. */
    public double windowCentre() {
        return prefix - (prefix - fade) / 2 + (size - 1) / 2.0;
    }
}
