package lowcrest.recording;

import java.util.Locale;
import java.util.Optional;
import lowcrest.dsp.Samples;

/**
 * Measures what rounding to an integer type does to a quiet signal. Means are left out, since the half count between {@code cs8}
 * and {@code cu8} loses nothing.
 */
final class Rounding {
    /** With the signal less than this above the error, it counts as destroyed. */
    private static final double DESTROYED_DB = 15;

    private static final double COARSE_DB = 25;
    /** Past this peak, gain would win under 6 dB, and the type's own range is the limit. */
    private static final double LOUD = 0.5;

    private final Datatype type;
    private final double scale;
    private final double zero;
    private long count;
    private double peak;
    private double sum;
    private double squares;
    private double errorSum;
    private double errorSquares;

    Rounding(Datatype type) {
        this.type = type;
        scale = type.fullScale();
        zero = type.zero();
    }

    void add(Samples run, int length) {
        if (type.isInteger() && peak < LOUD * scale) {
            add(run.re, length);
            add(run.im, length);
        }
    }

    boolean destroys() {
        return isBelow(DESTROYED_DB);
    }

    /** The rest of a sentence about the file, if the rounding matters. */
    Optional<String> harm() {
        if (!isBelow(COARSE_DB)) {
            return Optional.empty();
        }
        double peakDb = 20 * Math.log10(peak / scale);
        return Optional.of(String.format(
                Locale.ROOT,
                "%s to rounding: its peak is %.0f dBFS, or %.2g counts of %s; raise it with 'convert `gain` %.0f', or write floats",
                destroys() ? "the signal" : "much of the signal's precision",
                peakDb,
                peak,
                type.label(),
                Math.floor(-peakDb - 1)));
    }

    private boolean isBelow(double db) {
        if (!(peak > 0 && peak < LOUD * scale)) {
            return false;
        }
        double signal = squares - sum * sum / (double) count;
        double error = errorSquares - errorSum * errorSum / (double) count;
        return peak < 0.5 || (error > 1e-6 * (double) count && signal < error * Math.pow(10, db / 10));
    }

    /** All is in counts. */
    private void add(float[] rail, int length) {
        for (int n = 0; n < length; n++) {
            double value = rail[n] * scale;
            double error = Math.floor(value + zero + 0.5) - zero - value;
            peak = Math.max(peak, Math.abs(value));
            sum += value;
            squares += value * value;
            errorSum += error;
            errorSquares += error * error;
        }
        count += length;
    }
}
