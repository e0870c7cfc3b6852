package lowcrest.amplifier;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;

/** Turns the output that is wanted into the drive that gives it. The drive never passes full scale. */
public interface Predistorter {
    /** Only holds the drive to full scale, keeping its phase. */
    Predistorter NONE = (x, count) -> Arithmetic.limit(x, count, 1);

    void predistort(Samples x, int count);

    /** The same, with the drive held to this amplitude. */
    default Predistorter within(double amplitude) {
        return amplitude >= 1
                ? this
                : (x, count) -> {
                    predistort(x, count);
                    Arithmetic.limit(x, count, (float) amplitude);
                };
    }
}
