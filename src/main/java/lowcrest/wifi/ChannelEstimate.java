package lowcrest.wifi;

import java.util.Arrays;
import java.util.Set;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.frame.estimate.DelayShrinker;
import lowcrest.frame.estimate.NoiseLevels;

/** Each subcarrier's response and noise, from symbols whose points are known: H = Σ y·x* / Σ |x|², smoothed over delay. */
final class ChannelEstimate {
    /** Float arithmetic supports no better than 60 dB. */
    private static final double LEAST_NOISE = 1e-6;

    private static final int HOLE = Layout.CENTRE - Layout.LOWEST;

    final Samples response = new Samples(Layout.BINS);
    final float[] noise = new float[Layout.BINS];

    private final boolean smoothing;
    private final DelayShrinker shrinker = new DelayShrinker(Layout.BAND, Layout.BAND * Layout.PREFIX / Layout.BINS);
    private final Mixer mixer = new Mixer();
    private final Correlator sums = new Correlator();
    private final Samples band = new Samples(Layout.BAND);
    private final float[] residual = new float[Layout.TONES];
    private final float[] levels = new float[Layout.TONES];
    /** For each bin: Σ y·x* in two parts, Σ |x|² and Σ |y|². */
    private final double[][] totals = new double[4][Layout.BINS];

    private int symbols;
    private double snr;

    ChannelEstimate(Set<Aid> aids) {
        smoothing = aids.contains(Aid.SMOOTHING);
        Arrays.fill(noise, 1);
    }

    void clear() {
        symbols = 0;
        for (double[] total : totals) {
            Arrays.fill(total, 0);
        }
    }

    void add(Samples heard, Samples sent) {
        symbols++;
        for (int k = Layout.LOWEST; k < Layout.LOWEST + Layout.BAND; k++) {
            double re = heard.re[k];
            double im = heard.im[k];
            totals[0][k] += re * sent.re[k] + im * sent.im[k];
            totals[1][k] += im * sent.re[k] - re * sent.im[k];
            totals[2][k] += sent.power(k);
            totals[3][k] += re * re + im * im;
        }
    }

    /** Uses the symbols added, of which there must be two or more. */
    void solve(double meanDelaySamples) {
        double left = 0;
        for (int tone = 0; tone < Layout.TONES; tone++) {
            int k = bin(tone);
            response.re[k] = (float) (totals[0][k] / totals[2][k]);
            response.im[k] = (float) (totals[1][k] / totals[2][k]);
            double explained = (totals[0][k] * totals[0][k] + totals[1][k] * totals[1][k]) / totals[2][k];
            residual[tone] = (float) Math.max(0, totals[3][k] - explained);
            left += residual[tone];
        }
        double power = sums.energy(response, 0, Layout.BINS) / Layout.TONES;
        double least = LEAST_NOISE * power + 1e-12;
        double meanNoise = Math.max(least, left / (Layout.TONES * (symbols - 1.0)));
        snr = Math.max(LEAST_NOISE, power / meanNoise - 1.0 / symbols);
        NoiseLevels.pool(residual, symbols - 1, symbols - 1, least, levels);
        for (int tone = 0; tone < Layout.TONES; tone++) {
            noise[bin(tone)] = levels[tone];
        }
        if (smoothing) {
            smooth(2 * Math.PI * meanDelaySamples / Layout.BINS, meanNoise / symbols);
        }
    }

    /** Signal over noise in the used subcarriers. */
    double snr() {
        return snr;
    }

    /** The shrinker wants its paths about delay zero, and no hole: a cubic through four neighbours fills the centre. */
    private void smooth(double radPerBin, double error) {
        response.copyTo(Layout.LOWEST, band, 0, Layout.BAND);
        mixer.mix(band, 0, Layout.BAND, 0, radPerBin);
        fillHole(band.re);
        fillHole(band.im);
        shrinker.load(band);
        shrinker.shrink(error);
        shrinker.store(band);
        mixer.mix(band, 0, Layout.BAND, 0, -radPerBin);
        Arithmetic.weight(band, 0, Layout.USED, Layout.LOWEST, response, Layout.LOWEST, Layout.BAND);
    }

    private static void fillHole(float[] rail) {
        rail[HOLE] = (4 * (rail[HOLE - 1] + rail[HOLE + 1]) - (rail[HOLE - 2] + rail[HOLE + 2])) / 6;
    }

    private static int bin(int tone) {
        return Layout.LOWEST + tone + (tone < HOLE ? 0 : 1);
    }
}
