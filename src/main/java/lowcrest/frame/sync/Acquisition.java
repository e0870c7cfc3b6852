package lowcrest.frame.sync;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.Fft;
import lowcrest.frame.Angles;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.SyncField;
import lowcrest.frame.Training;
import lowcrest.waveform.BlockModem;
import lowcrest.waveform.Profile;

/**
 * Turns a proposed start into exact timing and carrier offset. The sync field gives the offset only up to whole turns a period.
 * The first two training blocks settle the rest: their product, subcarrier by subcarrier, cancels the channel's phase and
 * leaves a known pattern of signs, shifted by the offset (Schmidl and Cox, 1997). Their impulse response gives the timing.
 */
public final class Acquisition {
    /** Periods between the products that refine the offset. */
    private static final int LONG_LAG = 4;

    /** Two cheap crystals at 6 GHz. */
    static final double USUAL_REACH_HZ = 250e3;
    /** Standard deviations by which the impulse response must stand above a flat floor. */
    private static final double LEAST_CONTRAST = 4.5;
    /** No bin's product counts for more than this many typical ones, so that a tone cannot outvote the signal. */
    private static final double MOST_WEIGHT = 6;

    private final Profile profile;
    private final int subcarriers;
    private final Tuner tuner;
    private final BandFilter filter;
    private final Training training;
    private final int period;
    private final int binsPerTurn;
    private final int usualTurns;
    private final int mostTurns;
    private final BlockModem[] blocks = new BlockModem[2];
    private final Fft fft;
    private final Correlator sums = new Correlator();
    private final Samples samples;
    private final Samples first;
    private final Samples second;
    /** Of the two blocks, over the subcarriers and as far to each side as they can be shifted. */
    private final Samples products;

    private final Samples pattern;
    private final DelayProfile delays;
    private double meanDelaySamples;

    public Acquisition(Profile profile, Tuner tuner, BandFilter filter) {
        this.profile = profile;
        this.tuner = tuner;
        this.filter = filter;
        subcarriers = profile.subcarriers();
        training = new Training(subcarriers);
        period = SyncField.periodSamples(profile);
        binsPerTurn = profile.fftSize() / period;
        usualTurns = (int) Math.round(maxOffsetBandwidths(profile) * SyncField.periodChips(profile));
        mostTurns = profile.oversample() == 1 ? usualTurns : SyncField.periodChips(profile) / 2;
        Arrays.setAll(blocks, n -> new BlockModem(profile));
        fft = new Fft(subcarriers);
        samples = new Samples(Math.max(SyncField.samples(profile), profile.blockSamples()));
        first = new Samples(subcarriers);
        second = new Samples(subcarriers);
        products = new Samples(subcarriers + 2 * mostTurns * binsPerTurn);
        pattern = new Samples(subcarriers);
        Arrays.fill(pattern.re, 1);
        training.multiply(0, pattern);
        training.multiply(1, pattern);
        delays = new DelayProfile(profile);
    }

    /** The carrier offset searched: 250 kHz, but from 1/8 to 1/2 of the bandwidth, and 1/8 with no oversampling. */
    public static double maxOffsetBandwidths(Profile profile) {
        return profile.oversample() == 1
                ? 0.125
                : Math.max(0.125, Math.min(0.5, USUAL_REACH_HZ / profile.bandwidthHz()));
    }

    /**
     * Tunes the tuner to the frame that a search has proposed; false if no training follows it.
     *
     * @param far whether to try carriers up to half a bandwidth off, among which a weak frame would be lost
     */
    public boolean acquire(SyncSearch proposal, boolean far, FrameLayout layout) {
        int sign = tuner.mirrored ? -1 : 1;
        double centreRad = 2 * Math.PI * proposal.wholeTurns();
        readSync(proposal.start(), centreRad / period);
        tuner.carrierRadPerSample = sign * (centreRad + refine(proposal.turnRad())) / period;
        transformTraining(layout);
        int turns = wholeTurns(far ? mostTurns : usualTurns);
        tuner.carrierRadPerSample += 2 * Math.PI * turns / period;
        return findTiming(turns, /* weighted= */ false);
    }

    /** Tunes the tuner to a frame whose carrier is known from the frames before. One training block is then enough, and no sync field is needed. */
    public boolean resume(long roughStart, double carrierRadPerSample, float gain, FrameLayout layout) {
        tuner.gain = gain;
        tuner.frameStart = roughStart;
        tuner.carrierRadPerSample = carrierRadPerSample;
        transformTraining(layout);
        return findTiming(0, /* weighted= */ true);
    }

    private void readSync(long roughStart, double centreRadPerSample) {
        int count = SyncField.samples(profile);
        filter.read(roughStart, count, centreRadPerSample, samples);
        tuner.gain = (float) (1 / Math.sqrt(sums.energy(samples, 0, count) / count));
        tuner.frameStart = roughStart;
    }

    private void transformTraining(FrameLayout layout) {
        for (int t = 0; t < blocks.length; t++) {
            tuner.read(layout.trainingStart(t), profile.blockSamples(), samples);
            blocks[t].transform(samples, 0);
        }
    }

    /** If {@code weighted}, a block counts the less the more power it has, since the excess is a burst's. */
    private boolean findTiming(int turns, boolean weighted) {
        delays.clear();
        for (int t = 0; t < blocks.length; t++) {
            blocks[t].subcarriers(turns * binsPerTurn, first);
            training.multiply(t, first);
            if (weighted) {
                Arithmetic.scale(
                        first, 0, (float) (1 / (sums.energy(first, 0, subcarriers) + 1e-9)), first, 0, subcarriers);
            }
            fft.inverse(first);
            delays.add(first);
        }
        delays.locate();
        if (!(delays.contrast() > LEAST_CONTRAST)) {
            return false;
        }
        long centre = Math.round(delays.centreChips() * profile.oversample());
        tuner.frameStart += centre;
        meanDelaySamples = delays.meanChips() * profile.oversample() - centre;
        return true;
    }

    /** Where the channel's power is centred, after the frame's start. */
    public double meanDelaySamples() {
        return meanDelaySamples;
    }

    private double refine(double turnRad) {
        double re = 0;
        double im = 0;
        for (int k = 0; k + LONG_LAG < SyncField.PERIODS; k++) {
            int sign = SyncField.sign(k) * SyncField.sign(k + LONG_LAG);
            sums.correlate(samples, (k + LONG_LAG) * period, samples, k * period, period);
            re += sign * sums.re();
            im += sign * sums.im();
        }
        return turnRad + Angles.wrap(Math.atan2(im, re) - LONG_LAG * turnRad) / LONG_LAG;
    }

    private int wholeTurns(int maxTurns) {
        int reach = maxTurns * binsPerTurn;
        multiplyBlocks(-reach, 0);
        multiplyBlocks(reach, 2 * reach);
        limitProducts(subcarriers + 2 * reach);
        int bestTurns = 0;
        double best = 0;
        for (int turns = -maxTurns; turns <= maxTurns; turns++) {
            double match = sums.correlate(products, reach + turns * binsPerTurn, pattern, 0, subcarriers)
                    .magnitude();
            if (match > best) {
                best = match;
                bestTurns = turns;
            }
        }
        return bestTurns;
    }

    private void multiplyBlocks(int shift, int at) {
        blocks[0].subcarriers(shift, first);
        blocks[1].subcarriers(shift, second);
        Arithmetic.scale(first.im, 0, -1, first.im, 0, subcarriers);
        Arithmetic.multiply(second, 0, subcarriers, first, 1, 0);
        second.copyTo(0, products, at, subcarriers);
    }

    /** The typical size is a mean of roots, which a few huge products hardly move. */
    private void limitProducts(int count) {
        double roots = 0;
        for (int k = 0; k < count; k++) {
            roots += (float) Math.sqrt((float) Math.sqrt(products.power(k)));
        }
        float limit = (float) (MOST_WEIGHT * Math.pow(roots / count, 2));
        Arithmetic.limit(products, count, limit);
    }
}
