package lowcrest.frame.sync;

import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;

/**
 * Learns the w that cancels the receiver's mirror image, y = x + w·x*. It is shown what is left of a signal once all that is
 * known has been taken out; the part of that which correlates with the image is imbalance. Frames are combined by a scalar
 * Kalman filter.
 */
public final class ImageCanceller {
    /** 1 dB and 5° make |w| 0.07. */
    private static final double PRIOR_VARIANCE = 0.1 * 0.1;

    private static final double DRIFT_PER_FRAME = 1e-7;

    private final Tuner tuner;
    private final Correlator sums = new Correlator();
    private double variance = PRIOR_VARIANCE;
    private double re;
    private double im;
    private double leftEnergy;
    private double imageEnergy;

    public ImageCanceller(Tuner tuner) {
        this.tuner = tuner;
    }

    /**
     * Takes in a run of what is left.
     *
     * @param image from {@link Tuner#readImage}, through the same linear steps as {@code left}
     */
    public void add(Samples left, Samples image, int from, int count) {
        sums.correlate(left, from, image, from, count);
        re += sums.re();
        im += sums.im();
        leftEnergy += sums.energy(left, from, count);
        imageEnergy += sums.energy(image, from, count);
    }

    /** Corrects the tuner by what has been added since the last time, which held so many independent values. */
    public void correct(int independent) {
        double unexplained = Math.max(0, leftEnergy - (re * re + im * im) / imageEnergy);
        double gain = variance / (variance + unexplained / (independent * imageEnergy));
        if (Double.isFinite(gain / imageEnergy)) {
            tuner.imageRe = limit(tuner.imageRe - gain * re / imageEnergy);
            tuner.imageIm = limit(tuner.imageIm - gain * im / imageEnergy);
            variance = (1 - gain) * variance + DRIFT_PER_FRAME;
        }
        re = 0;
        im = 0;
        leftEnergy = 0;
        imageEnergy = 0;
    }

    private static float limit(double part) {
        return (float) Math.max(-0.3, Math.min(0.3, part));
    }
}
