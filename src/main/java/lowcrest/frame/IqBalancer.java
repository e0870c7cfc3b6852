package lowcrest.frame;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Fft;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Windows;
import lowcrest.waveform.BlockModem;
import lowcrest.waveform.Profile;

/**
 * Learns the w that cancels the receiver's mirror image, y = x + w·x*, from training blocks, and so assumes nothing about
 * the payload's statistics. A real channel has no energy at long delays; whatever is there and correlates with the image
 * is imbalance. Frames are combined by a scalar Kalman filter.
 */
final class IqBalancer {
    /** 1 dB and 5° make |w| 0.07. */
    private static final double PRIOR_VARIANCE = 0.1 * 0.1;

    private static final double DRIFT_PER_FRAME = 1e-7;

    private final Profile profile;
    private final Tuner tuner;
    private final Training training;
    private final BlockModem modem;
    private final Fft fft;
    private final float[] taper;
    private final Correlator sums = new Correlator();
    private final Samples block;
    private final Samples direct;
    private final Samples image;
    private double variance = PRIOR_VARIANCE;

    IqBalancer(Profile profile, Tuner tuner) {
        this.profile = profile;
        this.tuner = tuner;
        training = new Training(profile.subcarriers());
        modem = new BlockModem(profile);
        fft = new Fft(profile.subcarriers());
        taper = Windows.hann(profile.subcarriers());
        block = new Samples(profile.blockSamples());
        direct = new Samples(profile.subcarriers());
        image = new Samples(profile.subcarriers());
    }

    /** Corrects the tuner from the two training blocks around the header. */
    void learn(FrameLayout layout) {
        int from = profile.prefixChips() / 2 + 3;
        int count = profile.subcarriers() - 2 * from + 1;
        double re = 0;
        double im = 0;
        double directEnergy = 0;
        double imageEnergy = 0;
        for (int t = 0; t < 2; t++) {
            tuner.read(layout.trainingStart(t), profile.blockSamples(), block);
            impulseResponse(t, direct);
            tuner.readImage(layout.trainingStart(t), profile.blockSamples(), block);
            impulseResponse(t, image);
            sums.correlate(direct, from, image, from, count);
            re += sums.re();
            im += sums.im();
            directEnergy += sums.energy(direct, from, count);
            imageEnergy += sums.energy(image, from, count);
        }
        // The taper leaves about half of the 2·count delays independent.
        double unexplained = Math.max(0, directEnergy - (re * re + im * im) / imageEnergy);
        double gain = variance / (variance + unexplained / (count * imageEnergy));
        if (Double.isFinite(gain / imageEnergy)) {
            tuner.imageRe = limit(tuner.imageRe - gain * re / imageEnergy);
            tuner.imageIm = limit(tuner.imageIm - gain * im / imageEnergy);
            variance = (1 - gain) * variance + DRIFT_PER_FRAME;
        }
    }

    private void impulseResponse(int index, Samples out) {
        modem.analyse(block, 0, out);
        training.multiply(index, out);
        Arithmetic.weight(out, 0, taper, 0, out, 0, taper.length);
        fft.inverse(out);
    }

    private static float limit(double part) {
        return (float) Math.max(-0.3, Math.min(0.3, part));
    }
}
