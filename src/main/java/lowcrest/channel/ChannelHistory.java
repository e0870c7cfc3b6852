package lowcrest.channel;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Signals;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A channel's taps as they changed, scaled to unit mean power in the band. Between its moments they are interpolated. Past the
 * last it plays backward, and so on, which leaves no jump.
 */
public final class ChannelHistory {
    public static final int MAX_TAPS = 512;
    public static final int MAX_VALUES = 1 << 23;

    private static final String FORMAT = "lowcrest-channel";
    private static final int VERSION = 1;
    /** Keeps the response tame outside the band, where nothing was measured. */
    private static final double RIDGE = 1e-4;

    private static final ObjectMapper JSON = new ObjectMapper()
            .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .setVisibility(PropertyAccessor.FIELD, JsonAutoDetect.Visibility.ANY)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    /** As it is stored. Each row of taps is re, im, re, im, ... */
    private static final class Stored {
        @Nullable
        String format;

        int version;
        double snrDb = Double.NaN;
        double tapSpacingS;
        double @Nullable [] timesS;
        float @Nullable [][] taps;
    }

    private final Stored stored;
    private final double[] timesS;
    private final float[][] taps;

    private ChannelHistory(Stored stored) {
        this.stored = stored;
        timesS = Objects.requireNonNull(stored.timesS);
        taps = Objects.requireNonNull(stored.taps);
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

        Stored stored = new Stored();
        stored.format = FORMAT;
        stored.version = VERSION;
        stored.snrDb = snrDb;
        stored.tapSpacingS = 1 / bandwidthHz / tapsPerChip;
        stored.timesS = timesS.stream()
                .mapToDouble(time -> Math.rint(1e9 * (time - timesS.get(0))) / 1e9)
                .toArray();
        double gain = 1 / Math.sqrt(meanPower(timesS, responses));
        stored.taps = responses.stream()
                .map(response -> tapsOf(solver, response, gain))
                .toArray(float[][]::new);
        return new ChannelHistory(stored);
    }

    /** Refuses, under the file's name, anything that is not one. */
    public static ChannelHistory parse(String name, String json) {
        Stored stored;
        try {
            stored = JSON.readValue(json, Stored.class);
        } catch (JsonProcessingException e) {
            String where =
                    e.getLocation() == null ? "" : " (line " + e.getLocation().getLineNr() + ")";
            throw new IllegalArgumentException(name + " is not a whole channel from --save-channel" + where, e);
        }
        if (!FORMAT.equals(stored.format)) {
            throw new IllegalArgumentException(
                    name + " is not a channel from --save-channel: its format is not \"" + FORMAT + "\"");
        } else if (stored.version != VERSION) {
            throw new IllegalArgumentException(
                    name + " is of version " + stored.version + ", and this lowcrest reads version " + VERSION);
        }
        double[] times = stored.timesS;
        float[][] rows = stored.taps;
        if (times == null
                || rows == null
                || times.length == 0
                || rows.length != times.length
                || !(stored.tapSpacingS > 0)
                || !IntStream.range(0, times.length)
                        .allMatch(n -> n == 0 ? times[n] == 0 : times[n] > times[n - 1] && times[n] < 1e6)) {
            throw new IllegalArgumentException(
                    name + " needs tap_spacing_s, times_s that rise from 0, and a row of taps for each time");
        } else if (!Arrays.stream(rows).allMatch(row -> isRow(row, rows[0]))) {
            throw new IllegalArgumentException(
                    name + ": each row of taps needs the same 1 to " + MAX_TAPS + " pairs of finite numbers");
        }
        return new ChannelHistory(stored);
    }

    public String toJson() {
        try {
            return JSON.writeValueAsString(stored).replace("],[", "],\n[") + "\n";
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The mean SNR that the receiver measured, its own faults included; NaN if the file does not say. */
    public double snrDb() {
        return stored.snrDb;
    }

    public double durationS() {
        return timesS[timesS.length - 1];
    }

    public int moments() {
        return timesS.length;
    }

    int tapCount() {
        return taps[0].length / 2;
    }

    double tapSpacingS() {
        return stored.tapSpacingS;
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

    private static boolean isRow(float @Nullable [] row, float @Nullable [] first) {
        return row != null
                && first != null
                && row.length == first.length
                && row.length > 0
                && row.length % 2 == 0
                && row.length <= 2 * MAX_TAPS
                && IntStream.range(0, row.length).allMatch(n -> Math.abs(row[n]) < 1e6);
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
