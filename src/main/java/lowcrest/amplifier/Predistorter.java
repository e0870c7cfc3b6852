package lowcrest.amplifier;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;

/** Turns the output that is wanted into the drive that gives it. The drive never passes full scale. */
public interface Predistorter {
    /** Only holds the drive to full scale, keeping its phase. */
    Predistorter NONE = (x, count) -> {
        for (int n = Arithmetic.firstAbove(x, 0, count, 1); n < count; n = Arithmetic.firstAbove(x, n + 1, count, 1)) {
            float gain = (float) (1 / Math.sqrt(x.power(n)));
            x.re[n] *= gain;
            x.im[n] *= gain;
        }
    };

    void predistort(Samples x, int count);
}
