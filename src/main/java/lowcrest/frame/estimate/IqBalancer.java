package lowcrest.frame.estimate;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.transform.Fft;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.Training;
import lowcrest.frame.sync.ImageCanceller;
import lowcrest.frame.sync.Tuner;
import lowcrest.waveform.BlockModem;
import lowcrest.waveform.Profile;

/**
 * Measures IQ imbalance on training blocks, and so assumes nothing about the payload's statistics. A real channel has no
 * energy at long delays; whatever is there and correlates with the image is imbalance.
 */
public final class IqBalancer {
    /** The two images can be told apart if at least this share of one is unlike the other. With no carrier offset, none is. */
    private static final double LEAST_UNLIKE = 0.1;

    private final Profile profile;
    private final Tuner tuner;
    private final Training training;
    private final BlockModem modem;
    private final Fft fft;
    private final float[] taper;
    private final ImageCanceller canceller;
    private final Samples block;
    private final Correlator sums = new Correlator();
    private final int firstFar;
    private final int farCount;
    private final Samples response;
    private final Samples mirrored;
    private final Samples part;

    // The long delays of both blocks, end to end: as heard, and as the receiver's image and the sender's would add to
    // that.
    private final Samples direct;
    private final Samples image;
    private final Samples senderImage;

    public IqBalancer(Profile profile, Tuner tuner) {
        this.profile = profile;
        this.tuner = tuner;
        canceller = new ImageCanceller(tuner);
        training = new Training(profile.subcarriers());
        modem = new BlockModem(profile);
        fft = new Fft(profile.subcarriers());
        taper = Windows.hann(profile.subcarriers());
        block = new Samples(profile.blockSamples());
        firstFar = profile.prefixChips() / 2 + 3;
        farCount = profile.subcarriers() - 2 * firstFar + 1;
        response = new Samples(profile.subcarriers());
        mirrored = new Samples(profile.subcarriers());
        part = new Samples(2 * farCount);
        direct = new Samples(2 * farCount);
        image = new Samples(2 * farCount);
        senderImage = new Samples(2 * farCount);
    }

    /** Corrects the tuner from the two training blocks around the header. */
    public void learn(FrameLayout layout) {
        // Within a subcarrier of the receiver's centre, the sender's image looks much like the receiver's.
        boolean alike = Math.abs(tuner.carrierRadPerSample) * profile.fftSize() < 2 * Math.PI;
        for (int t = 0; t < 2; t++) {
            tuner.read(layout.trainingStart(t), profile.blockSamples(), block);
            takeResponse(t);
            if (alike) {
                training.mirror(t, response, mirrored);
                keepLongDelays(mirrored, senderImage, t);
            }
            keepLongDelays(response, direct, t);
            tuner.readImage(layout.trainingStart(t), profile.blockSamples(), block);
            takeResponse(t);
            keepLongDelays(response, image, t);
        }
        if (alike) {
            leaveOutSenderImage();
        }
        for (int t = 0; t < 2; t++) {
            canceller.add(direct, image, t * farCount, farCount);
        }
        // The taper leaves about half of the delays independent.
        canceller.correct(farCount);
    }

    private void takeResponse(int index) {
        modem.analyse(block, 0, response);
        training.multiply(index, response);
        Arithmetic.weight(response, 0, taper, 0, response, 0, taper.length);
    }

    private void keepLongDelays(Samples tapered, Samples out, int index) {
        fft.inverse(tapered);
        tapered.copyTo(firstFar, out, index * farCount, farCount);
    }

    /** Keeps the sender's image from being taken for the receiver's, where they can be told apart. */
    private void leaveOutSenderImage() {
        int count = 2 * farCount;
        double energy = sums.energy(senderImage, 0, count);
        double shared = sums.correlate(image, 0, senderImage, 0, count).magnitude();
        if (shared * shared < (1 - LEAST_UNLIKE) * energy * sums.energy(image, 0, count)) {
            project(image, energy);
            project(direct, energy);
        }
    }

    /** Takes out of x all that is like the sender's image, which has this energy. */
    private void project(Samples x, double energy) {
        int count = 2 * farCount;
        sums.correlate(x, 0, senderImage, 0, count);
        senderImage.copyTo(0, part, 0, count);
        Arithmetic.rotate(part, 0, count, (float) (sums.re() / energy), (float) (sums.im() / energy));
        Arithmetic.addScaled(part, 0, -1, x, 0, count);
    }
}
