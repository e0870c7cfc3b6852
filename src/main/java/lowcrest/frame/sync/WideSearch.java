package lowcrest.frame.sync;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.transform.Fft;
import lowcrest.frame.SyncField;
import lowcrest.waveform.Profile;

/**
 * Finds sync fields anywhere in the sampled band, for a channel that is narrower than two crystals' error. It is {@link FrameSearch}'s
 * delayed correlation, done on the bins of one period's FFT: the sum over a bandwidth of bins is the correlation of that channel alone.
 */
public final class WideSearch implements SyncSearch {
    private static final int HOPS_PER_PERIOD = 4;
    private static final int PERIODS = SyncField.PERIODS;
    private static final int FIELD_HOPS = (PERIODS - 1) * HOPS_PER_PERIOD + 1;

    /** The window leaves fewer independent values than the plain search has, and there are many channels, so noise scores higher. */
    private static final double LEAST_SHARE = 1.15 * FrameSearch.LEAST_SHARE;

    private final SampleHistory history;
    private final DcTracker dc;
    private final int period;
    private final int hop;
    private final int channelBins;
    private final int fadeDelay;
    private final Fft fft;
    private final float[] window;

    /** The latest hops' spectra, the products of each with the one a period before, and their powers. */
    private final Samples[] spectra = new Samples[HOPS_PER_PERIOD + 1];

    private final Samples[] products = new Samples[FIELD_HOPS];
    private final float[][] powers;
    private final Samples correlations;
    private final float[] energies;

    private long origin;
    private long hopsDone;
    private long bestHop;
    private double bestPower;
    private double bestScore;
    private double bestTurnRad;
    private int bestBin;

    public WideSearch(Profile profile, Intake intake) {
        history = intake.history;
        dc = intake.dc;
        period = SyncField.periodSamples(profile);
        hop = period / HOPS_PER_PERIOD;
        channelBins = SyncField.periodChips(profile);
        fadeDelay = profile.crossfadeSamples() / 2;
        fft = new Fft(period);
        window = Windows.flatTop(period, period / 4);
        Arrays.setAll(spectra, n -> new Samples(period));
        Arrays.setAll(products, n -> new Samples(period));
        powers = new float[FIELD_HOPS][period];
        correlations = new Samples(period);
        energies = new float[period];
    }

    /** Whether a profile's plain search would fall short of cheap crystals' error, and its sampled band has room for more. */
    public static boolean suits(Profile profile) {
        return profile.oversample() >= 4 && profile.bandwidthHz() / 2 < Acquisition.USUAL_REACH_HZ;
    }

    /** The largest carrier offset at which the whole signal still lies in the sampled band. */
    public static double reachHz(Profile profile) {
        return (profile.sampleRateHz() - profile.bandwidthHz()) / 2;
    }

    @Override
    public void restartAt(long position) {
        origin = position + fadeDelay;
        hopsDone = 0;
        bestPower = 0;
    }

    @Override
    public void reject() {
        restartAt(start() + 2L * hop);
    }

    @Override
    public boolean scan() {
        while (origin + hopsDone * hop + period <= history.end()) {
            transform();
            if (hopsDone >= FIELD_HOPS - 1) {
                judge();
            }
            hopsDone++;
            if (bestPower > 0 && hopsDone - bestHop >= FIELD_HOPS) {
                return true;
            }
        }
        return false;
    }

    @Override
    public long start() {
        return origin + (bestHop - FIELD_HOPS + 1) * hop - fadeDelay;
    }

    @Override
    public double turnRad() {
        return bestTurnRad;
    }

    @Override
    public int wholeTurns() {
        return bestBin;
    }

    @Override
    public double score() {
        return bestScore;
    }

    @Override
    public long earliestStart() {
        return bestPower > 0 ? start() : origin + Math.max(0, hopsDone - FIELD_HOPS) * hop - fadeDelay;
    }

    private void transform() {
        Samples now = spectra[(int) (hopsDone % spectra.length)];
        Arithmetic.affine(
                history.samples,
                history.index(origin + hopsDone * hop),
                1,
                0,
                0,
                1,
                -dc.re(),
                -dc.im(),
                now,
                0,
                period);
        Arithmetic.weight(now, 0, window, 0, now, 0, period);
        fft.forward(now);
        int slot = (int) (hopsDone % FIELD_HOPS);
        Arithmetic.affine(
                spectra[(int) ((hopsDone + 1) % spectra.length)], 0, 1, 0, 0, -1, 0, 0, products[slot], 0, period);
        Arithmetic.multiply(products[slot], 0, period, now, 1, 0);
        Arrays.fill(powers[slot], 0);
        Arithmetic.addPower(now, powers[slot], period);
    }

    /** Adds up a field that would end with this hop, and slides a channel's width over its bins. */
    private void judge() {
        correlations.clear(0, period);
        Arrays.fill(energies, 0);
        for (int k = 0; k < PERIODS; k++) {
            int slot = (int) ((hopsDone - (PERIODS - 1L - k) * HOPS_PER_PERIOD) % FIELD_HOPS);
            Arithmetic.addScaled(powers[slot], 0, 1, energies, 0, period);
            if (k > 0) {
                Arithmetic.addScaled(
                        products[slot],
                        0,
                        (float) (SyncField.sign(k - 1) * SyncField.sign(k)),
                        correlations,
                        0,
                        period);
            }
        }
        double re = 0;
        double im = 0;
        double energy = 0;
        for (int n = 0; n < period; n++) {
            int enters = (n + period / 2) % period;
            re += correlations.re[enters];
            im += correlations.im[enters];
            energy += energies[enters];
            if (n >= channelBins - 1) {
                double power = re * re + im * im;
                if (power > bestPower && power > LEAST_SHARE * LEAST_SHARE * energy * energy) {
                    bestHop = hopsDone;
                    bestPower = power;
                    bestScore = Math.sqrt(power) / energy;
                    bestTurnRad = Math.atan2(im, re);
                    bestBin = n - period / 2 - channelBins / 2;
                }
                int leaves = (enters - channelBins + 1 + period) % period;
                re -= correlations.re[leaves];
                im -= correlations.im[leaves];
                energy -= energies[leaves];
            }
        }
    }
}
