package lowcrest.channel;

import java.util.SplittableRandom;

/**
 * One path's Rayleigh gain, of unit mean power, with Clarke's Doppler spectrum: a sum of sinusoids that arrive from evenly
 * spread, jittered angles. Their weights are Gaussian. They are scaled to unit energy, so that
 * a long run's mean power is the stated one. A path at rest is one Gaussian draw.
 */
final class FadingProcess {
    private static final int SINUSOIDS = 32;

    private final double maxRadPerStep;
    private final double[] re = new double[SINUSOIDS];
    private final double[] im = new double[SINUSOIDS];
    private final double[] stepRe = new double[SINUSOIDS];
    private final double[] stepIm = new double[SINUSOIDS];
    // The gain just now.
    double gainRe;
    double gainIm;

    FadingProcess(double maxRadPerStep) {
        this.maxRadPerStep = maxRadPerStep;
    }

    void draw(SplittableRandom random) {
        if (maxRadPerStep == 0) {
            gainRe = random.nextGaussian() / Math.sqrt(2);
            gainIm = random.nextGaussian() / Math.sqrt(2);
            return;
        }
        double energy = 0;
        for (int n = 0; n < SINUSOIDS; n++) {
            double turn = maxRadPerStep * Math.cos(Math.PI * (n + random.nextDouble()) / SINUSOIDS);
            stepRe[n] = Math.cos(turn);
            stepIm[n] = Math.sin(turn);
            re[n] = random.nextGaussian();
            im[n] = random.nextGaussian();
            energy += re[n] * re[n] + im[n] * im[n];
        }
        double scale = 1 / Math.sqrt(energy);
        for (int n = 0; n < SINUSOIDS; n++) {
            re[n] *= scale;
            im[n] *= scale;
        }
        step();
    }

    void step() {
        if (maxRadPerStep == 0) {
            return;
        }
        gainRe = 0;
        gainIm = 0;
        for (int n = 0; n < SINUSOIDS; n++) {
            double next = re[n] * stepRe[n] - im[n] * stepIm[n];
            im[n] = re[n] * stepIm[n] + im[n] * stepRe[n];
            re[n] = next;
            gainRe += re[n];
            gainIm += im[n];
        }
    }
}
