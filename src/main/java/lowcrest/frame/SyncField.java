package lowcrest.frame;

import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.transform.Fft;
import lowcrest.waveform.Profile;

/**
 * The start of a frame: nine periods of one Golay multitone, with signs. The products of neighbouring signs add up to zero,
 * so a tone or DC cancels in the search, and their shifts match in at most two places of eight, so the peak is sharp.
 */
public final class SyncField {
    private static final int[] SIGNS = {1, 1, 1, 1, -1, 1, 1, -1, 1};

    public static final int PERIODS = SIGNS.length;

    private SyncField() {}

    public static int periodChips(Profile profile) {
        return Math.max(32, profile.subcarriers() / 4);
    }

    public static int periodSamples(Profile profile) {
        return periodChips(profile) * profile.oversample();
    }

    public static int samples(Profile profile) {
        return SIGNS.length * periodSamples(profile);
    }

    /** The field at unit power, followed by its fade. Each change of sign is a cross-fade. */
    static Samples synthesise(Profile profile) {
        int tones = periodChips(profile);
        int period = periodSamples(profile);
        Samples one = new Samples(period);
        float[] signs = Golay.straight(tones);
        // Tone 0 would sit on the channel's edge, where the changes of sign leak 8 dB more than from all the others.
        for (int k = 1; k < tones; k++) {
            one.re[(k - tones / 2) & (period - 1)] = signs[k] / (float) Math.sqrt(tones - 1);
        }
        new Fft(period).inverse(one);
        float[] rise = Windows.rise(profile.crossfadeSamples());
        Samples field = new Samples(samples(profile) + rise.length);
        for (int n = 0; n < field.capacity(); n++) {
            float share = n % period < rise.length ? rise[n % period] : 1;
            float gain = share * sign(n / period) + (1 - share) * sign(n / period - 1);
            field.re[n] = gain * one.re[n % period];
            field.im[n] = gain * one.im[n % period];
        }
        return field;
    }

    /** Returns a period's sign; 0 outside the field. */
    public static int sign(int period) {
        return period >= 0 && period < SIGNS.length ? SIGNS[period] : 0;
    }
}
