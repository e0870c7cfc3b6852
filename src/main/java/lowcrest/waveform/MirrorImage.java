package lowcrest.waveform;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;

/** The image that a transmitter's modulator adds, x + w·x*, and its removal from a signal that has been equalised. It is reused. */
public final class MirrorImage {
    /** Never set. */
    static final MirrorImage NONE = new MirrorImage();

    private float re;
    private float im;

    public void set(double wRe, double wIm) {
        re = (float) wRe;
        im = (float) wIm;
    }

    public float re() {
        return re;
    }

    public float im() {
        return im;
    }

    public boolean isPresent() {
        return re != 0 || im != 0;
    }

    /** Works in place on samples in time: z ← (z − w·z*) / (1 − |w|²). */
    public void removeFromSamples(Samples z, int from, int count) {
        if (isPresent()) {
            float gain = gain();
            Arithmetic.affine(z, from, gain * (1 - re), -gain * im, -gain * im, gain * (1 + re), 0, 0, z, from, count);
        }
    }

    /** The same on a block's subcarriers, where k and count − k mirror each other. The lowest has no mirror in the band. */
    public void removeFromSubcarriers(Samples z, int count) {
        if (!isPresent()) {
            return;
        }
        float gain = gain();
        float wRe = gain * re;
        float wIm = gain * im;
        for (int low = 1, high = count - 1; low <= high; low++, high--) {
            float lowRe = z.re[low];
            float lowIm = z.im[low];
            float highRe = z.re[high];
            float highIm = z.im[high];
            z.re[low] = gain * lowRe - wRe * highRe - wIm * highIm;
            z.im[low] = gain * lowIm - wIm * highRe + wRe * highIm;
            z.re[high] = gain * highRe - wRe * lowRe - wIm * lowIm;
            z.im[high] = gain * highIm - wIm * lowRe + wRe * lowIm;
        }
    }

    private float gain() {
        return 1 / (1 - re * re - im * im);
    }
}
