package lowcrest.channel;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.transform.Fft;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A channel's taps as they changed, scaled to unit mean power in the band. Between its moments they are interpolated. Past the
 * last it plays backward, and so on, which leaves no jump.
 */
public final class ChannelHistory {
    public static final int MAX_TAPS = TapTable.MAX_TAPS;
    public static final int MAX_VALUES = 1 << 23;

    /** Keeps the response tame outside the band, where nothing was measured. */
    private static final double RIDGE = 1e-4;

    /** Each row is re, im, re, im, ... */
    final float[][] taps;

    final double[] timesS;

    final double tapSpacingS;
    private final double snrDb;

    /** The real part of the taps' autocorrelation at each lag, averaged over time. */
    private final double[] correlation;

    ChannelHistory(double[] timesS, float[][] taps, double tapSpacingS, double snrDb) {
        this.timesS = timesS;
        this.taps = taps;
        this.tapSpacingS = tapSpacingS;
        this.snrDb = snrDb;
        correlation = meanCorrelation();
    }

    /**
     * The taps that give these responses, by least squares: H[k] = Σ h[n]·e^(−j2π·f[k]·τ[n]), for delays about zero.
     *
     * @param responses each subcarrier's, lowest frequency first
     * @param snrDb the mean at which they were heard
     */
    public static ChannelHistory fit(
            List<Double> timesS,
            List<Samples> responses,
            double bandwidthHz,
            int spanChips,
            int tapsPerChip,
            double snrDb) {
        int subcarriers = responses.get(0).capacity();
        int count = spanChips * tapsPerChip + 1;
        DMatrixRMaj design = new DMatrixRMaj(2 * subcarriers, 2 * count);
        for (int k = 0; k < subcarriers; k++) {
            for (int n = 0; n < count; n++) {
                double angleRad =
                        -2 * Math.PI * (k - subcarriers / 2.0) / subcarriers * (n - (count - 1) / 2.0) / tapsPerChip;
                design.set(2 * k, 2 * n, Math.cos(angleRad));
                design.set(2 * k, 2 * n + 1, -Math.sin(angleRad));
                design.set(2 * k + 1, 2 * n, Math.sin(angleRad));
                design.set(2 * k + 1, 2 * n + 1, Math.cos(angleRad));
            }
        }
        DMatrixRMaj gram = CommonOps_DDRM.identity(2 * count);
        CommonOps_DDRM.scale(RIDGE * subcarriers, gram);
        CommonOps_DDRM.multAddTransA(design, design, gram);
        DMatrixRMaj solver = new DMatrixRMaj(2 * count, 2 * subcarriers);
        CommonOps_DDRM.solveSPD(gram, CommonOps_DDRM.transpose(design, null), solver);

        double gain = 1 / Math.sqrt(meanPower(timesS, responses));
        return new ChannelHistory(
                timesS.stream()
                        .mapToDouble(time -> Math.rint(1e9 * (time - timesS.get(0))) / 1e9)
                        .toArray(),
                responses.stream()
                        .map(response -> tapsOf(solver, response, gain))
                        .toArray(float[][]::new),
                1 / bandwidthHz / tapsPerChip,
                snrDb);
    }

    /** The mean SNR that the receiver measured, its own faults included; NaN if the file does not say. */
    public double snrDb() {
        return snrDb;
    }

    public double durationS() {
        return timesS[timesS.length - 1];
    }

    int moments() {
        return timesS.length;
    }

    int tapCount() {
        return taps[0].length / 2;
    }

    /** The mean of |H|² over time, and over a band that need not be the one in which the channel was saved. */
    double meanGain(double bandwidthHz) {
        return BandGain.ofCorrelation(correlation, bandwidthHz * tapSpacingS);
    }

    /** Infinite for one moment. */
    double shortestStepS() {
        return IntStream.range(1, timesS.length)
                .mapToDouble(n -> timesS[n] - timesS[n - 1])
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** Writes the taps at any time, as re, im, re, im, ... */
    void at(double timeS, float[] out) {
        double folded = timesS.length == 1 ? 0 : Math.abs(Math.IEEEremainder(timeS, 2 * durationS()));
        int found = Arrays.binarySearch(timesS, folded);
        int before = found >= 0 ? found : -found - 2;
        int after = Math.min(before + 1, timesS.length - 1);
        float share = after == before ? 0 : (float) ((folded - timesS[before]) / (timesS[after] - timesS[before]));
        Arithmetic.scale(taps[before], 0, 1 - share, out, 0, out.length);
        Arithmetic.addScaled(taps[after], 0, share, out, 0, out.length);
    }

    /** Between two moments the power spectrum is a quadratic in time, so its values at Gauss's two points give its exact mean. */
    private double[] meanCorrelation() {
        Fft fft = new Fft(4 * Integer.highestOneBit(tapCount()));
        Samples response = new Samples(fft.size());
        float[] row = new float[2 * tapCount()];
        double[] spectrum = new double[fft.size()];
        for (int moment = 0; moment < Math.max(1, moments() - 1); moment++) {
            double stepS = moments() == 1 ? 0 : timesS[moment + 1] - timesS[moment];
            double weight = (moments() == 1 ? 1 : stepS / durationS()) / 2 / fft.size();
            for (int side = -1; side <= 1; side += 2) {
                at(timesS[moment] + stepS * (1 + side / Math.sqrt(3)) / 2, row);
                response.clear(0, fft.size());
                for (int n = 0; n < tapCount(); n++) {
                    response.re[n] = row[2 * n];
                    response.im[n] = row[2 * n + 1];
                }
                fft.forward(response);
                for (int bin = 0; bin < spectrum.length; bin++) {
                    spectrum[bin] += weight * response.power(bin);
                }
            }
        }
        return IntStream.range(0, tapCount())
                .mapToDouble(lag -> IntStream.range(0, spectrum.length)
                        .mapToDouble(bin -> spectrum[bin] * Math.cos(2 * Math.PI * bin * lag / spectrum.length))
                        .sum())
                .toArray();
    }

    /** Over time, by the trapezium rule. */
    private static double meanPower(List<Double> timesS, List<Samples> responses) {
        int last = timesS.size() - 1;
        return last == 0
                ? Signals.meanPower(responses.get(0))
                : IntStream.rangeClosed(0, last)
                                .mapToDouble(n -> Signals.meanPower(responses.get(n))
                                        * (timesS.get(Math.min(last, n + 1)) - timesS.get(Math.max(0, n - 1)))
                                        / 2)
                                .sum()
                        / (timesS.get(last) - timesS.get(0));
    }

    /** To five decimals, which is 100 dB under the channel. */
    private static float[] tapsOf(DMatrixRMaj solver, Samples response, double gain) {
        DMatrixRMaj values = new DMatrixRMaj(2 * response.capacity(), 1);
        for (int k = 0; k < response.capacity(); k++) {
            values.set(2 * k, gain * response.re[k]);
            values.set(2 * k + 1, gain * response.im[k]);
        }
        DMatrixRMaj solved = CommonOps_DDRM.mult(solver, values, null);
        float[] row = new float[solved.getNumRows()];
        for (int n = 0; n < row.length; n++) {
            row[n] = (float) (Math.rint(1e5 * solved.get(n)) / 1e5);
        }
        return row;
    }
}
