package lowcrest.lab.analysis;

import static lowcrest.lab.analysis.Analysis.Invalid.LARGEST;

import lowcrest.dsp.Rails;
import lowcrest.dsp.Samples;

/** Looks at I and Q as they are stored: for values that are no numbers, for clipping, and for their mean. */
final class StoredValues {
    /** The most samples that one call takes. */
    static final int RUN = 2048;

    private final float lowest;
    private final float highest;
    private final Samples valid = new Samples(RUN);
    private final Extreme top = new Extreme(1);
    private final Extreme bottom = new Extreme(-1);
    private long samples;
    private long nan;
    private long infinite;
    private long huge;
    private long firstInvalid = -1;
    private long clipped;
    private double sumRe;
    private double sumIm;

    /** For a format with these limits. */
    StoredValues(float lowest, float highest) {
        this.lowest = lowest;
        this.highest = highest;
    }

    /** Measures samples [from, to), and turns each invalid one into NaN on both rails. */
    void add(Samples x, int from, int to) {
        if (!addIfValid(x, from, to)) {
            int count = 0;
            for (int n = from; n < to; n++) {
                float size = Math.max(Math.abs(x.re[n]), Math.abs(x.im[n]));
                if (size <= LARGEST) {
                    valid.re[count] = x.re[n];
                    valid.im[count++] = x.im[n];
                } else {
                    countInvalid(size, samples + n - from);
                    x.re[n] = Float.NaN;
                    x.im[n] = Float.NaN;
                }
            }
            addIfValid(valid, 0, count);
        }
        samples += to - from;
    }

    long samples() {
        return samples;
    }

    Analysis.Invalid invalid() {
        return new Analysis.Invalid(nan, infinite, huge, firstInvalid);
    }

    Analysis.Dc dc() {
        double count = (double) (samples - invalid().count());
        return new Analysis.Dc(sumRe / count, sumIm / count);
    }

    Analysis.ClipSigns clipping() {
        long above = top.size < highest ? top.piledUp() : 0;
        long below = -bottom.size > lowest ? bottom.piledUp() : 0;
        double level = above + below == 0 ? Double.NaN : above >= below ? top.size : bottom.size;
        return new Analysis.ClipSigns(clipped, above + below, level, Math.max(top.size, bottom.size));
    }

    private boolean addIfValid(Samples x, int from, int to) {
        float runRe = Rails.sum(x.re, from, to);
        float runIm = Rails.sum(x.im, from, to);
        float most = top.of(x, from, to);
        float least = -bottom.of(x, from, to);
        if (Float.isNaN(runRe + runIm) || most > LARGEST || least < -LARGEST) {
            return false;
        }
        sumRe += runRe;
        sumIm += runIm;
        top.add(x, from, to, most);
        bottom.add(x, from, to, -least);
        if (most >= highest || least <= lowest) {
            for (int n = from; n < to; n++) {
                float i = x.re[n];
                float q = x.im[n];
                clipped += i >= highest || i <= lowest || q >= highest || q <= lowest ? 1 : 0;
            }
        }
        return true;
    }

    private void countInvalid(float size, long place) {
        if (Float.isNaN(size)) {
            nan++;
        } else if (Float.isInfinite(size)) {
            infinite++;
        } else {
            huge++;
        }
        firstInvalid = firstInvalid < 0 ? place : firstInvalid;
    }

    /**
     * The furthest value on one side of zero. A 12-bit converter in a 16-bit word, or any converter's samples saved as floats,
     * clip there: more values lie on it than just short of it.
     */
    private static final class Extreme {
        private static final float NEAR = 0.98f;
        private static final int LEAST_PILE = 8;

        private final float sign;
        float size;
        private long on;
        /** Within 2% of the extreme, or of an earlier one that was within 2% of the next. */
        private long near;

        Extreme(float sign) {
            this.sign = sign;
        }

        float of(Samples x, int from, int to) {
            return Math.max(Rails.largest(x.re, from, to, sign), Rails.largest(x.im, from, to, sign));
        }

        void add(Samples x, int from, int to, float runSize) {
            if (runSize > size) {
                near = size < NEAR * runSize ? 0 : near;
                on = 0;
                size = runSize;
            }
            if (runSize >= NEAR * size && size > 0) {
                near += count(x, from, to, NEAR * size);
                on += runSize < size ? 0 : count(x, from, to, size);
            }
        }

        /** With nothing just short of the extreme, it is a level of the signal itself, as of square pulses. */
        long piledUp() {
            long shortOfIt = near - on;
            return on >= LEAST_PILE && shortOfIt > 0 && on > 2 * shortOfIt ? on : 0;
        }

        private int count(Samples x, int from, int to, float level) {
            return Rails.countAtLeast(x.re, from, to, sign, level) + Rails.countAtLeast(x.im, from, to, sign, level);
        }
    }
}
