package lowcrest.dsp.meter;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;

/**
 * How much of a signal y is a multiple of x, by least squares: g = Σ y·x* / Σ |x|².
 *
 * @param energy that of y
 * @param errorEnergy that of y − g·x
 */
public record Likeness(double gainRe, double gainIm, double energy, double errorEnergy) {
    /** Over samples [from, to), summed in doubles. */
    public static Likeness of(Samples y, Samples x, int from, int to) {
        double re = 0;
        double im = 0;
        double xx = Double.MIN_NORMAL;
        double yy = 0;
        for (int n = from; n < to; n++) {
            double i = x.re[n];
            double q = x.im[n];
            re += y.re[n] * i + y.im[n] * q;
            im += y.im[n] * i - y.re[n] * q;
            xx += i * i + q * q;
            yy += (double) y.re[n] * y.re[n] + (double) y.im[n] * y.im[n];
        }
        return new Likeness(re / xx, im / xx, yy, Math.max(1e-14 * yy, yy - (re * re + im * im) / xx));
    }

    public static Likeness of(Samples y, Samples x) {
        return of(y, x, 0, x.capacity());
    }

    public double gain() {
        return Math.hypot(gainRe, gainIm);
    }

    public double phaseRad() {
        return Math.atan2(gainIm, gainRe);
    }

    /** The share of y's energy that x explains. */
    public double coherence() {
        return energy > 0 ? 1 - errorEnergy / energy : 0;
    }

    /** The error over all of y. */
    public double nmseDb() {
        return Decibels.ofPower(errorEnergy / energy);
    }

    /** The error over the part of y that is x. */
    public double evmDb() {
        return Decibels.ofPower(errorEnergy / (energy - errorEnergy));
    }

    /** y/g. */
    public Samples undo(Samples y) {
        Samples out = Signals.scaled(y, 1 / (gain() * gain()));
        Arithmetic.rotate(out, 0, out.capacity(), (float) gainRe, (float) -gainIm);
        return out;
    }
}
