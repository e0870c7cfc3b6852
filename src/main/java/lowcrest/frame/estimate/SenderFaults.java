package lowcrest.frame.estimate;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.transform.Fft;
import lowcrest.frame.Training;
import lowcrest.waveform.MirrorImage;
import lowcrest.waveform.Profile;

/**
 * Measures the image w and the carrier leak c that the far transmitter's modulator adds, x + w·x* + c, on a frame's first training blocks.
 * Both pass through the channel H, so a block's response is H·(1 + w·s), where s is the product of a subcarrier's sign and its mirror's,
 * and the centre subcarrier has ±c·H besides. No channel has energy at long delays, so w and c are fitted there.
 * Each frame is measured afresh, since it may be another radio's. A fault that does not stand out of the noise is taken to be absent.
 */
final class SenderFaults {
    /** Squared size over variance, which chance reaches in one frame of thousands. */
    private static final double SIGNIFICANT = 9;

    /** This will do for a fault that was there the last time. */
    private static final double LIKELY = 2.5;

    /** Blocks are added until so many independent delays have been seen. The image's error then adds that share to the noise. */
    private static final int ENOUGH_DELAYS = 160;

    /** After half as many, that stops if neither fault has even this size over its variance. */
    private static final double HINT = 4;

    private static final int MOST_BLOCKS = 12;

    /** Under −50 dB a fault does no harm, and cannot be told from the rounding of a clean signal. */
    private static final double LEAST_POWER = 1e-5;

    /** No modulator has an image over −10 dB. */
    private static final double MOST_IMAGE_POWER = 0.1;

    /** What one training block shows. The means are over the long delays, on the scale of the centre subcarrier. */
    private static final class Look {
        /** One over the energy at long delays, so that a block which a burst has hit counts for little. */
        double weight;

        double centreRe;
        double centreIm;
        double meanRe;
        double meanIm;
        double mirroredMeanRe;
        double mirroredMeanIm;
    }

    final MirrorImage image = new MirrorImage();

    /** The leak, as the symbol that it would be on the centre subcarrier. */
    float leakRe;

    float leakIm;

    private final int subcarriers;
    private final int centre;

    private final Training training;

    private final Fft fft;
    private final Correlator sums = new Correlator();
    private final float[] taper;
    private final int firstFar;
    private final int farCount;

    /** What the centre subcarrier alone looks like over delay: 1, −1, 1 and so on. */
    private final float[] alternating;

    /** Summed with these, a response gives how far its centre stands out from what the other subcarriers expect of it. */
    private final float[] spikeWeights;

    private final Look[] looks = new Look[MOST_BLOCKS];

    private final Samples direct;
    private final Samples mirrored;

    private int blocks;
    private boolean hadImage;
    private boolean hadLeak;

    // Weighted sums over the blocks, with each block's mean taken out.
    private double sharedRe;
    private double sharedIm;
    private double mirroredEnergy;

    SenderFaults(Profile profile) {

        subcarriers = profile.subcarriers();
        centre = subcarriers / 2;
        training = new Training(subcarriers);

        fft = new Fft(subcarriers);
        taper = Windows.hann(subcarriers);
        firstFar = profile.prefixChips() / 2 + 3;
        farCount = subcarriers - 2 * firstFar + 1;
        alternating = new float[subcarriers];
        for (int n = 0; n < subcarriers; n++) {
            alternating[n] = n % 2 == 0 ? 1 : -1;
        }

        Arrays.setAll(looks, n -> new Look());

        direct = new Samples(subcarriers);
        mirrored = new Samples(subcarriers);
        System.arraycopy(alternating, firstFar, direct.re, firstFar, farCount);
        fft.inverse(direct);
        spikeWeights = new float[subcarriers];
        for (int k = 0; k < subcarriers; k++) {
            spikeWeights[k] = taper[k] * direct.re[k] / farCount;
        }
    }

    boolean hasLeak() {
        return leakRe != 0 || leakIm != 0;
    }

    /** Starts a frame from the responses that its first two training blocks show. */
    void start(Samples first, Samples second) {
        blocks = 0;
        sharedRe = 0;
        sharedIm = 0;
        mirroredEnergy = 0;
        add(first);
        add(second);
    }

    /** Sets the faults from the blocks so far, and returns whether the next of a frame's training blocks is worth adding. */
    boolean wantsMore(int trainings) {
        // The taper leaves about half of the delays independent.
        int delays = blocks * farCount / 2;
        boolean hinted = fit(delays) >= HINT;
        if (blocks < Math.min(MOST_BLOCKS, trainings) && delays < (hinted ? ENOUGH_DELAYS : ENOUGH_DELAYS / 2)) {
            return true;
        }
        // A header's two blocks are too few to show that a fault has gone.
        hadImage = image.isPresent() || (hadImage && trainings <= 2);
        hadLeak = hasLeak() || (hadLeak && trainings <= 2);
        return false;
    }

    /** Takes both faults out of the response that a training block has shown. */
    void correct(int index, Samples response) {

        if (image.isPresent()) {
            // For s = ±1, 1/(1 + w·s) is (1 − w·s)/(1 − w²), and w² is too small to need more than 1 + w².
            float squareRe = image.re() * image.re() - image.im() * image.im();
            float squareIm = 2 * image.re() * image.im();
            training.mirror(index, response, mirrored);
            Arithmetic.rotate(mirrored, 0, subcarriers, image.re(), image.im());
            Arithmetic.addScaled(mirrored, 0, -1, response, 0, subcarriers);
            Arithmetic.rotate(response, 1, subcarriers - 1, 1 + squareRe, squareIm);
        }
        if (hasLeak()) {
            // A leak may all but cancel the centre's sign, so the response there comes from its neighbours instead.
            sums.weigh(response, 0, spikeWeights, 0, subcarriers);
            response.re[centre] -= (float) sums.re();
            response.im[centre] -= (float) sums.im();
        }
    }

    /** Takes in the response of the next training block. */
    void add(Samples response) {
        int index = blocks++;
        Look look = looks[index];
        look.centreRe = response.re[centre];
        look.centreIm = response.im[centre];
        Arithmetic.weight(response, 0, taper, 0, direct, 0, subcarriers);
        training.mirror(index, direct, mirrored);

        toLongDelays(direct);
        look.meanRe = sums.re() / farCount;
        look.meanIm = sums.im() / farCount;
        toLongDelays(mirrored);
        look.mirroredMeanRe = sums.re() / farCount;
        look.mirroredMeanIm = sums.im() / farCount;

        look.weight = 1 / (sums.energy(direct, firstFar, farCount) + Float.MIN_NORMAL);
        mirroredEnergy += look.weight * sums.energy(mirrored, firstFar, farCount);
        sums.correlate(direct, firstFar, mirrored, firstFar, farCount);
        sharedRe += look.weight * sums.re();
        sharedIm += look.weight * sums.im();
    }

    /** Goes to the delay domain and takes the centre subcarrier's part out of the long delays. Their sum before that is left in {@link #sums}. */
    private void toLongDelays(Samples response) {
        fft.inverse(response);
        sums.weigh(response, firstFar, alternating, firstFar, farCount);
        Arithmetic.addScaled(alternating, firstFar, (float) (-sums.re() / farCount), response.re, firstFar, farCount);
        Arithmetic.addScaled(alternating, firstFar, (float) (-sums.im() / farCount), response.im, firstFar, farCount);
    }

    /** Sets the faults that stand out, and returns the greater of their squared sizes over their variances. */
    private double fit(int delays) {
        image.set(0, 0);
        leakRe = 0;
        leakIm = 0;
        double re = sharedRe / mirroredEnergy;
        double im = sharedIm / mirroredEnergy;
        double power = re * re + im * im;
        // Each block's weighted energy is 1, and this share of it is noise.
        double noiseShare = Math.max(1e-6, 1 - power * mirroredEnergy / blocks);
        double contrast = power * mirroredEnergy * delays / (blocks * noiseShare);
        if (contrast > (hadImage ? LIKELY : SIGNIFICANT) && power > LEAST_POWER && power < MOST_IMAGE_POWER) {
            image.set(re, im);
        }
        return Math.max(contrast, fitLeak(noiseShare));
    }

    /** What is left in a block's mean is ±c·H, and the rest of its centre subcarrier is H. */
    private double fitLeak(double noiseShare) {
        double re = 0;
        double im = 0;
        double channelEnergy = Float.MIN_NORMAL;
        double leakEnergy = 0;
        for (int t = 0; t < blocks; t++) {
            Look look = looks[t];
            double leftRe = look.meanRe - image.re() * look.mirroredMeanRe + image.im() * look.mirroredMeanIm;
            double leftIm = look.meanIm - image.re() * look.mirroredMeanIm - image.im() * look.mirroredMeanRe;
            double hRe = look.centreRe - image.re() * look.centreRe + image.im() * look.centreIm - leftRe;
            double hIm = look.centreIm - image.re() * look.centreIm - image.im() * look.centreRe - leftIm;
            double weight = look.weight * training.sign(t, centre);
            re += weight * (leftRe * hRe + leftIm * hIm);
            im += weight * (leftIm * hRe - leftRe * hIm);
            channelEnergy += look.weight * (hRe * hRe + hIm * hIm);
            leakEnergy += look.weight * (leftRe * leftRe + leftIm * leftIm);
        }
        double explained = (re * re + im * im) / channelEnergy;
        // A mean has the noise of one subcarrier, 8/3 of what the taper leaves. An interferer there shows as blocks
        // that disagree.
        double noise = noiseShare * 8 / 3 / ((double) farCount * farCount);
        double contrast = explained / Math.max(noise, (leakEnergy - explained) / Math.max(1, blocks - 1));
        if (contrast > (hadLeak ? LIKELY : SIGNIFICANT) && explained > LEAST_POWER * subcarriers * channelEnergy) {
            // Taking the image out has scaled the leak by 1 − w, and the channel by 1 − w².
            leakRe = (float) ((re + re * image.re() - im * image.im()) / channelEnergy);
            leakIm = (float) ((im + re * image.im() + im * image.re()) / channelEnergy);
        }
        return contrast;
    }
}
