package lowcrest.frame.estimate;

import lowcrest.dsp.Arithmetic;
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
    private final Profile profile;
    private final Tuner tuner;
    private final Training training;
    private final BlockModem modem;
    private final Fft fft;
    private final float[] taper;
    private final ImageCanceller canceller;
    private final Samples block;
    private final Samples direct;
    private final Samples image;

    public IqBalancer(Profile profile, Tuner tuner) {
        this.profile = profile;
        this.tuner = tuner;
        canceller = new ImageCanceller(tuner);
        training = new Training(profile.subcarriers());
        modem = new BlockModem(profile);
        fft = new Fft(profile.subcarriers());
        taper = Windows.hann(profile.subcarriers());
        block = new Samples(profile.blockSamples());
        direct = new Samples(profile.subcarriers());
        image = new Samples(profile.subcarriers());
    }

    /** Corrects the tuner from the two training blocks around the header. */
    public void learn(FrameLayout layout) {
        int from = profile.prefixChips() / 2 + 3;
        int count = profile.subcarriers() - 2 * from + 1;
        for (int t = 0; t < 2; t++) {
            tuner.read(layout.trainingStart(t), profile.blockSamples(), block);
            impulseResponse(t, direct);
            tuner.readImage(layout.trainingStart(t), profile.blockSamples(), block);
            impulseResponse(t, image);
            canceller.add(direct, image, from, count);
        }
        // The taper leaves about half of the 2·count delays independent.
        canceller.correct(count);
    }

    private void impulseResponse(int index, Samples out) {
        modem.analyse(block, 0, out);
        training.multiply(index, out);
        Arithmetic.weight(out, 0, taper, 0, out, 0, taper.length);
        fft.inverse(out);
    }
}
