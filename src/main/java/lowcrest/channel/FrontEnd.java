package lowcrest.channel;

import java.util.SplittableRandom;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;

/** A receiver's analogue end and converter: gain, IQ imbalance, DC, then rounding and clipping. */
final class FrontEnd {
    /** Signal and noise together; leaves room for an 8 dB upward fade and 10 dB peaks. */
    private static final double LEVEL_DBFS = -19;

    private final float ii;
    private final float qi;
    private final float qq;
    private final float dcRe;
    private final float dcIm;
    private final float steps;

    FrontEnd(Impairments faults, double signalPower, double noisePower, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double gain = Decibels.toAmplitude(LEVEL_DBFS + faults.gainSpreadDb() * (2 * random.nextDouble() - 1))
                / Math.sqrt(signalPower + noisePower);
        // I' = I, Q' = g·(Q·cos φ + I·sin φ), with the gain error shared between the rails.
        double half = Decibels.toAmplitude(faults.imbalanceDb() / 2);
        double skewRad = Math.toRadians(faults.skewDegrees());
        ii = (float) (gain / half);
        qi = (float) (gain * half * Math.sin(skewRad));
        qq = (float) (gain * half * Math.cos(skewRad));
        double dc = gain * Math.sqrt(signalPower) * Decibels.toAmplitude(faults.dcOverSignalDb());
        double dcAngle = 2 * Math.PI * random.nextDouble();
        dcRe = (float) (dc * Math.cos(dcAngle));
        dcIm = (float) (dc * Math.sin(dcAngle));
        steps = faults.bits() == 0 ? 0 : 1 << (faults.bits() - 1);
    }

    void apply(Samples x, int count) {
        Arithmetic.affine(x, 0, ii, 0, qi, qq, dcRe, dcIm, x, 0, count);
        if (steps > 0) {
            Arithmetic.quantise(x, count, 1 / steps);
        }
    }
}
