package lowcrest.frame;

import java.util.Arrays;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Fft;
import lowcrest.dsp.Samples;
import lowcrest.waveform.BlockModem;
import lowcrest.waveform.Profile;

/**
 * Turns a proposed start into exact timing and carrier offset. The sync field gives the offset only up to whole turns a
 * period; the right one is that which makes the first two training blocks look like a short impulse response.
 */
final class Acquisition {
    /** Periods between the products that refine the offset. */
    private static final int LONG_LAG = 4;
    /** Standard deviations by which the impulse response must stand above a flat floor. */
    private static final double LEAST_CONTRAST = 4.5;
    /** A share of the energy that no wrong offset gathers, so the others need not be tried. */
    private static final double CONVINCING_SHARE = 0.85;

    private final Profile profile;
    private final Tuner tuner;
    private final BandFilter filter;
    private final Training training;
    private final int period;
    private final int binsPerTurn;
    private final int maxTurns;
    private final BlockModem[] blocks = new BlockModem[2];
    private final Fft fft;
    private final Correlator sums = new Correlator();
    private final Samples samples;
    private final Samples spectrum;
    private DelayProfile tried;
    private DelayProfile best;
    private double meanDelaySamples;

    Acquisition(Profile profile, Tuner tuner, BandFilter filter) {
        this.profile = profile;
        this.tuner = tuner;
        this.filter = filter;
        training = new Training(profile.subcarriers());
        period = SyncField.periodSamples(profile);
        binsPerTurn = profile.fftSize() / period;
        maxTurns = (int) Math.round(maxOffsetBandwidths(profile) * SyncField.periodChips(profile));
        Arrays.setAll(blocks, n -> new BlockModem(profile));
        fft = new Fft(profile.subcarriers());
        samples = new Samples(Math.max(SyncField.samples(profile), profile.blockSamples()));
        spectrum = new Samples(profile.subcarriers());
        tried = new DelayProfile(profile);
        best = new DelayProfile(profile);
    }

    /** The carrier offset searched: 250 kHz, but from 1/8 to 1/2 of the bandwidth, and 1/8 with no oversampling. */
    static double maxOffsetBandwidths(Profile profile) {
        return profile.oversample() == 1 ? 0.125 : Math.max(0.125, Math.min(0.5, 250e3 / profile.bandwidthHz()));
    }

    /** Tunes the tuner to the frame near {@code roughStart}; false if no training follows it. */
    boolean acquire(long roughStart, double turnRad, FrameLayout layout) {
        filter.read(roughStart, SyncField.samples(profile), samples);
        double power = sums.energy(samples, 0, SyncField.samples(profile)) / SyncField.samples(profile);
        tuner.gain = (float) (1 / Math.sqrt(power));
        tuner.frameStart = roughStart;
        tuner.carrierRadPerSample = refine(turnRad) / period;
        for (int n = 0; n < blocks.length; n++) {
            tuner.read(layout.trainingStart(n), profile.blockSamples(), samples);
            blocks[n].transform(samples, 0);
        }
        int turns = bestTurns();
        if (!(best.contrast() > LEAST_CONTRAST)) {
            return false;
        }
        tuner.carrierRadPerSample += 2 * Math.PI * turns / period;
        long centre = Math.round(best.centreChips() * profile.oversample());
        tuner.frameStart += centre;
        meanDelaySamples = best.meanChips() * profile.oversample() - centre;
        return true;
    }

    /** Where the channel's power is centred, after the frame's start. */
    double meanDelaySamples() {
        return meanDelaySamples;
    }

    private double refine(double turnRad) {
        double re = 0;
        double im = 0;
        for (int k = 0; k + LONG_LAG < SyncField.SIGNS.length; k++) {
            int sign = SyncField.SIGNS[k] * SyncField.SIGNS[k + LONG_LAG];
            sums.correlate(samples, (k + LONG_LAG) * period, samples, k * period, period);
            re += sign * sums.re();
            im += sign * sums.im();
        }
        return turnRad + Angles.wrap(Math.atan2(im, re) - LONG_LAG * turnRad) / LONG_LAG;
    }

    /** Tries 0, −1, 1, −2 and so on, and leaves the winner's profile in {@code best}. */
    private int bestTurns() {
        int bestTurns = 0;
        for (int n = 0; n <= 2 * maxTurns && (n == 0 || !(best.share() > CONVINCING_SHARE)); n++) {
            int turns = n % 2 == 0 ? n / 2 : -(n + 1) / 2;
            tried.clear();
            for (int t = 0; t < blocks.length; t++) {
                blocks[t].subcarriers(turns * binsPerTurn, spectrum);
                training.multiply(t, spectrum);
                fft.inverse(spectrum);
                tried.add(spectrum);
            }
            tried.locate();
            if (n == 0 || tried.excess() > best.excess()) {
                DelayProfile spare = best;
                best = tried;
                tried = spare;
                bestTurns = turns;
            }
        }
        return bestTurns;
    }
}
