package lowcrest.channel;

import java.util.SplittableRandom;

/**
 * One path's Rayleigh gain, of unit mean power, with Clarke's Doppler spectrum: a sum of sinusoids that arrive from evenly
 * spread, jittered angles. Their weights are Gaussian. A moving path's weights are scaled to unit energy, so that
 * a long run's mean power is the stated one.
 */
final class FadingProcess {
    private static final int SINUSOIDS = 32;

    private final double maxRadPerStep;
    private final double[] re = new double[SINUSOIDS];
    private final double[] im = new double[SINUSOIDS];
    private final double[] stepRe = new double[SINUSOIDS];
    private final double[] stepIm = new double[SINUSOIDS];
    private double gainRe;
    private double gainIm;

    FadingProcess(double maxRadPerStep) {
        this.maxRadPerStep = maxRadPerStep;
    }

    void draw(SplittableRandom random) {
        double energy = 0;
        for (int n = 0; n < SINUSOIDS; n++) {
            double turn = maxRadPerStep * Math.cos(Math.PI * (n + random.nextDouble()) / SINUSOIDS);
            stepRe[n] = Math.cos(turn);
            stepIm[n] = Math.sin(turn);
            re[n] = random.nextGaussian();
            im[n] = random.nextGaussian();
            energy += re[n] * re[n] + im[n] * im[n];
        }
        double scale = 1 / Math.sqrt(maxRadPerStep > 0 ? energy : 2 * SINUSOIDS);
        for (int n = 0; n < SINUSOIDS; n++) {
            re[n] *= scale;
            im[n] *= scale;
        }
        step();
    }

    void step() {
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

    double re() {
        return gainRe;
    }

    double im() {
        return gainIm;
    }
}
