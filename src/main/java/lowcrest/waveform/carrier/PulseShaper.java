package lowcrest.waveform.carrier;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.transform.Fft;
import lowcrest.waveform.Profile;

/**
 * Turns a segment's chips into samples. The pulses' tails are cut off by the profile's cross-fades, and the neighbouring blocks
 * reach into the matched filter of the outer chips. Both would add noise there. So those chips are adjusted until that filter sees
 * what was meant, which makes guard times needless.
 */
final class PulseShaper {
    private static final int WINDOW_CHIPS = 512;
    private static final int REACH = RootRaisedCosine.REACH_CHIPS;
    private static final int HOP_CHIPS = WINDOW_CHIPS - 2 * REACH;

    /** The chips at each end that are adjusted, and how often. */
    private static final int EDGE_CHIPS = 48;

    private static final int EDGE_ROUNDS = 2;

    private final int oversample;
    private final int blockSamples;
    private final int fade;
    private final Fft narrow = new Fft(WINDOW_CHIPS);
    private final Fft wide;
    private final float[] mask;

    /** The pulse in time, with its peak in the middle. */
    private final float[] pulse;

    private final float[] rise;
    private final float[] fall;
    private final Samples window = new Samples(WINDOW_CHIPS);
    private final Samples spectrum;
    private final Samples patch;
    private final Samples tail;
    private final Correlator sums = new Correlator();

    // The segment last shaped.
    private Samples chips = new Samples(0);
    private int count;
    private int start;
    private int end;

    PulseShaper(Profile profile) {
        oversample = profile.oversample();
        blockSamples = profile.blockSamples();
        fade = profile.crossfadeSamples();
        wide = new Fft(WINDOW_CHIPS * oversample);
        spectrum = new Samples(wide.size());
        patch = new Samples((EDGE_CHIPS + 2 * REACH) * oversample);
        tail = new Samples(fade);
        rise = Windows.rise(fade);
        fall = Arrays.copyOfRange(Windows.hann(2 * fade), fade, 2 * fade);
        mask = new float[wide.size()];
        float[] outward = RootRaisedCosine.spectrum(profile, WINDOW_CHIPS);
        for (int k = 1 - outward.length; k < outward.length; k++) {
            mask[k & (wide.size() - 1)] = outward[Math.abs(k)] / WINDOW_CHIPS;
        }
        System.arraycopy(mask, 0, spectrum.re, 0, mask.length);
        wide.inverse(spectrum);
        pulse = new float[2 * REACH * oversample];
        for (int n = 0; n < pulse.length; n++) {
            pulse[n] = spectrum.re[Math.abs(n - REACH * oversample)];
        }
    }

    /** Writes the segment as {@link Waveform#modulate} does. Its first chip lies where the cross-fade ends. */
    void shape(Samples chips, int count, int blocks, Samples out, int at) {
        this.chips = chips;
        this.count = count;
        start = at;
        end = at + blocks * blockSamples + fade;
        out.copyTo(at, tail, 0, fade);
        for (int from = at; from < end; from += HOP_CHIPS * oversample) {
            shapeWindow((from - at - fade) / oversample - REACH);
            spectrum.copyTo(REACH * oversample, out, from, Math.min(HOP_CHIPS * oversample, end - from));
        }
        Arithmetic.weight(out, at, rise, 0, out, at, fade);
        Arithmetic.addScaled(tail, 0, 1, out, at, fade);
        Arithmetic.weight(out, end - fade, fall, 0, out, end - fade, fade);
        adjust(0, out, end);
        adjust(Math.max(0, count - EDGE_CHIPS), out, end);
    }

    /** Adjusts the last chips again, now that the next block is there. */
    void meetNextBlock(Samples out) {
        adjust(Math.max(0, count - EDGE_CHIPS), out, end - fade + blockSamples);
    }

    private void shapeWindow(int firstChip) {
        int from = Math.max(0, firstChip);
        window.clear(0, WINDOW_CHIPS);
        chips.copyTo(from, window, from - firstChip, Math.min(count, firstChip + WINDOW_CHIPS) - from);
        narrow.forward(window);
        for (int at = 0; at < wide.size(); at += WINDOW_CHIPS) {
            Arithmetic.weight(window, 0, mask, at, spectrum, at, WINDOW_CHIPS);
        }
        wide.inverse(spectrum);
    }

    /** Adds to each chip of an edge what the matched filter misses of it, among the samples written so far. */
    private void adjust(int firstChip, Samples out, int written) {
        int patchStart = start + fade + (firstChip - REACH) * oversample;
        int known = Math.max(0, start - blockSamples);
        for (int round = 0; round < EDGE_ROUNDS; round++) {
            patch.clear(0, patch.capacity());
            for (int n = 0; n < Math.min(EDGE_CHIPS, count - firstChip); n++) {
                int pulseStart = patchStart + n * oversample;
                int from = Math.max(known, pulseStart);
                sums.weigh(out, from, pulse, from - pulseStart, Math.min(written, pulseStart + pulse.length) - from);
                float re = chips.re[firstChip + n] - (float) sums.re() / oversample;
                float im = chips.im[firstChip + n] - (float) sums.im() / oversample;
                Arithmetic.addScaled(pulse, 0, re, patch.re, n * oversample, pulse.length);
                Arithmetic.addScaled(pulse, 0, im, patch.im, n * oversample, pulse.length);
            }
            fadePatch(start - patchStart, rise);
            fadePatch(end - fade - patchStart, fall);
            int from = Math.max(start, patchStart);
            Arithmetic.addScaled(
                    patch, from - patchStart, 1, out, from, Math.min(end, patchStart + patch.capacity()) - from);
        }
    }

    private void fadePatch(int at, float[] ramp) {
        int from = Math.max(0, at);
        int length = Math.min(patch.capacity(), at + fade) - from;
        if (length > 0) {
            Arithmetic.weight(patch, from, ramp, from - at, patch, from, length);
        }
    }
}
