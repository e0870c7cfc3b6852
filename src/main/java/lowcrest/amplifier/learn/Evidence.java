package lowcrest.amplifier.learn;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import org.ejml.data.ZMatrixRMaj;

/**
 * What excerpts say about the weights, as the sums of a Gauss-Newton step: the information G = JᴴJ and the score s = Jᴴr, for the residual r
 * and its slopes J. Both are on the scale of the noise that each excerpt itself shows, so a fade, a burst or a tone counts for little.
 *
 * <p>The channel is not known. In each narrow band it is taken as a parabola over frequency, and whatever that could explain is left out.
 */
final class Evidence {
    private static final int BINS = ExcerptTransform.BINS;
    private static final int BAND_BINS = 16;
    private static final int BANDS = BINS / BAND_BINS;
    private static final int CHANNEL_TERMS = 3;
    private static final int SHARES = BANDS * CHANNEL_TERMS;

    /** No bin is believed beyond this SNR, since what the model lacks is not noise, and does not average out. */
    private static final double MOST_SNR = Decibels.toPower(25);

    /** A band's own residual counts as its noise only where that is so many times the excerpt's usual one. */
    private static final double NOISY_BAND = 1.5;

    /** An excerpt in which the drive explains less than this share of the power is of something else, or of next to nothing. */
    private static final double LEAST_EXPLAINED = 0.3;

    final ZMatrixRMaj information;
    final ZMatrixRMaj score;

    /** How many excerpts are in the sums, and the largest amplitude of their drive. */
    int excerpts;

    double peakDrive;

    private final ModelTerms terms;
    private final Columns columns;

    private final Samples distortion = new Samples(BINS);
    private final int runSamples;
    private final Correlator sums = new Correlator();

    /** Each weight's slopes, and then the shares of them that the channel could explain. */
    private final Samples[] slopes;

    private final Samples expected = new Samples(BINS);
    private final Samples residual = new Samples(BINS);
    private final Samples channel = new Samples(BINS);

    /** In each band, orthonormal shapes for the expected bins times a parabola. */
    private final Samples[] shapes =
            Stream.generate(() -> new Samples(BINS)).limit(CHANNEL_TERMS).toArray(Samples[]::new);

    Evidence(ModelTerms terms, int oversample) {
        this.terms = terms;
        columns = new Columns(terms, oversample);

        runSamples = BINS * oversample;
        information = new ZMatrixRMaj(terms.size(), terms.size());
        score = new ZMatrixRMaj(terms.size(), 1);
        slopes = Stream.generate(() -> new Samples(BINS + SHARES))
                .limit(terms.size())
                .toArray(Samples[]::new);
    }

    void clear() {
        Arrays.fill(information.data, 0);
        Arrays.fill(score.data, 0);
        excerpts = 0;
        peakDrive = 0;
    }

    /** Adds what was heard of the run of drive at {@code from}, against the model with these weights. */
    void add(Samples drive, int from, Samples heard, ZMatrixRMaj weights) {
        BitSet used = new BitSet();
        columns.of(drive, from, weights, (k, column) -> {
                    column.channel(slopes[k], 0);
                    used.set(k);
                })
                .channel(expected, 0);
        addRipple(weights, used);
        if (!fitChannel(heard)) {
            return;
        }
        int[] live = used.stream().toArray();
        for (int i = 0; i < live.length; i++) {
            Samples slope = slopes[live[i]];
            Arithmetic.multiply(slope, 0, BINS, channel, 1, 0);
            for (int share = 0; share < SHARES; share++) {
                dot(slope, shapes[share / BANDS], share % BANDS, slope, BINS + share);
            }
            sums.correlate(residual, 0, slope, 0, BINS);
            add(score, live[i], 0, sums.re(), sums.im());
            for (int j = 0; j <= i; j++) {
                sums.correlate(slopes[live[j]], 0, slope, 0, BINS);
                double re = sums.re();
                double im = sums.im();
                sums.correlate(slopes[live[j]], BINS, slope, BINS, SHARES);
                add(information, live[i], live[j], re - sums.re(), j == i ? 0 : im - sums.im());
                information.set(
                        live[j],
                        live[i],
                        information.getReal(live[i], live[j]),
                        -information.getImag(live[i], live[j]));
            }
        }
        excerpts++;
        peakDrive = Math.max(peakDrive, Math.sqrt(Arithmetic.peakPower(drive, from, from + runSamples)));
    }

    /** Gives each ripple its band of the distortion as a column, and adds that to the expected bins. */
    private void addRipple(ZMatrixRMaj weights, BitSet used) {
        int width = BINS / ModelTerms.RIPPLES;
        distortion.clear(0, BINS);
        used.stream()
                .filter(k -> k < terms.image())
                .forEach(k -> Columns.addWeighted(slopes[k], weights, k, distortion, BINS));
        // What is only a gain of the signal is the channel's.
        sums.correlate(distortion, 0, expected, 0, BINS);
        Samples gained = Signals.scaled(expected, -1 / (sums.energy(expected, 0, BINS) + Float.MIN_NORMAL));
        Arithmetic.rotate(gained, 0, BINS, (float) sums.re(), (float) sums.im());
        Arithmetic.addScaled(gained, 0, 1, distortion, 0, BINS);
        for (int band = 0; band < ModelTerms.RIPPLES; band++) {
            Samples column = slopes[terms.ripple(band)];
            column.clear(0, BINS);
            distortion.copyTo(band * width, column, band * width, width);
            Columns.addWeighted(column, weights, terms.ripple(band), expected, BINS);
            used.set(terms.ripple(band));
        }
    }

    /** Finds the channel and the residual, both over the noise's amplitude, and returns whether the excerpt is worth using. */
    private boolean fitChannel(Samples heard) {
        heard.copyTo(0, residual, 0, BINS);
        for (int term = 0; term < CHANNEL_TERMS; term++) {
            for (int k = 0; k < BINS; k++) {
                float place = (k % BAND_BINS - (BAND_BINS - 1) / 2f) / BAND_BINS;
                shapes[term].re[k] = term == 0 ? expected.re[k] : place * shapes[term - 1].re[k];
                shapes[term].im[k] = term == 0 ? expected.im[k] : place * shapes[term - 1].im[k];
            }
            for (int band = 0; band < BANDS; band++) {
                for (int earlier = 0; earlier < term; earlier++) {
                    takeOut(shapes[earlier], band, shapes[term]);
                }
                float norm = (float) Math.sqrt(energy(shapes[term], band) + Float.MIN_NORMAL);
                Arithmetic.scale(shapes[term], band * BAND_BINS, 1 / norm, shapes[term], band * BAND_BINS, BAND_BINS);
                takeOut(shapes[term], band, residual);
            }
        }
        double[] noises = IntStream.range(0, BANDS)
                .mapToDouble(band -> energy(residual, band) / (BAND_BINS - CHANNEL_TERMS))
                .toArray();
        double usual =
                DoubleStream.of(noises).sorted().skip(BANDS / 2).findFirst().orElseThrow();
        double explained = 0;
        for (int band = 0; band < BANDS; band++) {
            double fitted = energy(heard, band) - energy(residual, band) + Double.MIN_NORMAL;
            double noise = Math.max(Math.max(usual, noises[band] / NOISY_BAND), fitted / BAND_BINS / MOST_SNR);
            // Noise in the channel's estimate adds nothing to the slopes' worth.
            double trust = Math.max(0, 1 - CHANNEL_TERMS * noise / fitted);
            explained += trust * fitted / (energy(heard, band) + Double.MIN_NORMAL) / BANDS;
            weigh(heard, band, (float) trust, (float) (1 / Math.sqrt(noise + Float.MIN_NORMAL)));
        }
        return explained >= LEAST_EXPLAINED;
    }

    private void weigh(Samples heard, int band, float trust, float scale) {
        for (int k = band * BAND_BINS; k < (band + 1) * BAND_BINS; k++) {
            float re = heard.re[k] - residual.re[k];
            float im = heard.im[k] - residual.im[k];
            float over = trust * scale / (expected.power(k) + 1e-20f);
            channel.re[k] = over * (re * expected.re[k] + im * expected.im[k]);
            channel.im[k] = over * (im * expected.re[k] - re * expected.im[k]);
            residual.re[k] *= scale;
            residual.im[k] *= scale;
        }
    }

    /** Takes out of one band of x the part that lies along a shape of unit energy. */
    private void takeOut(Samples shape, int band, Samples x) {
        sums.correlate(x, band * BAND_BINS, shape, band * BAND_BINS, BAND_BINS);
        for (int k = band * BAND_BINS; k < (band + 1) * BAND_BINS; k++) {
            x.re[k] -= (float) (sums.re() * shape.re[k] - sums.im() * shape.im[k]);
            x.im[k] -= (float) (sums.re() * shape.im[k] + sums.im() * shape.re[k]);
        }
    }

    private void dot(Samples x, Samples shape, int band, Samples out, int at) {
        sums.correlate(x, band * BAND_BINS, shape, band * BAND_BINS, BAND_BINS);
        out.re[at] = (float) sums.re();
        out.im[at] = (float) sums.im();
    }

    private double energy(Samples x, int band) {
        return sums.energy(x, band * BAND_BINS, BAND_BINS);
    }

    private static void add(ZMatrixRMaj sum, int row, int column, double re, double im) {
        sum.set(row, column, sum.getReal(row, column) + re, sum.getImag(row, column) + im);
    }
}
