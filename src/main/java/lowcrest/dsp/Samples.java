package lowcrest.dsp;

import java.util.Arrays;

/** A fixed-size buffer of complex samples, split into I and Q; 1.0 is converter full scale. */
public final class Samples {
    public final float[] re;
    public final float[] im;

    public Samples(int capacity) {
        re = new float[capacity];
        im = new float[capacity];
    }

    public int capacity() {
        return re.length;
    }

    public void clear(int from, int count) {
        Arrays.fill(re, from, from + count, 0);
        Arrays.fill(im, from, from + count, 0);
    }

    /** Copies a run to {@code target}, which may be this buffer. */
    public void copyTo(int from, Samples target, int at, int count) {
        System.arraycopy(re, from, target.re, at, count);
        System.arraycopy(im, from, target.im, at, count);
    }

    public float power(int n) {
        return re[n] * re[n] + im[n] * im[n];
    }
}
