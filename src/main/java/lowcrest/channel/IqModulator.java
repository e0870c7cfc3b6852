package lowcrest.channel;

import java.util.SplittableRandom;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;

/** A transmitter's modulator: y = x + w·x* + c, where the seed picks the phases of the image w and the leak c. */
final class IqModulator {
    private final float imageRe;
    private final float imageIm;
    private final float leakRe;
    private final float leakIm;

    IqModulator(LeakAndImage faults, double signalPower, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double image = Decibels.toAmplitude(faults.imageDb());
        double imageRad = 2 * Math.PI * random.nextDouble();
        imageRe = (float) (image * Math.cos(imageRad));
        imageIm = (float) (image * Math.sin(imageRad));
        double leak = Math.sqrt(signalPower) * Decibels.toAmplitude(faults.leakDbc());
        double leakRad = 2 * Math.PI * random.nextDouble();
        leakRe = (float) (leak * Math.cos(leakRad));
        leakIm = (float) (leak * Math.sin(leakRad));
    }

    void apply(Samples x, int count) {
        Arithmetic.affine(x, 0, 1 + imageRe, imageIm, imageIm, 1 - imageRe, leakRe, leakIm, x, 0, count);
    }
}
