package lowcrest.link.adapt;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import lowcrest.coding.Modulation;
import lowcrest.coding.Psk8;

/**
 * What a constellation's bits lack at each SNR, from 1 for a bit that tells nothing to 0 for a sure one. The mean over a
 * codeword predicts whether it decodes, so any mix of SNRs acts like the one SNR with the same mean. It is tabulated at eight
 * points an octave, which a float's own bits index.
 */
final class EffectiveSnrMap {
    /** How it is measured. */
    enum Measure {
        /** One less the mutual information of a bit, for codes near capacity (Brueninghaus et al., 2005). */
        INFORMATION,
        /**
         * The Bhattacharyya parameter E[e^(−d²·snr/4)], with d the distance to the nearest point whose bit differs, for codes
         * that fail by their nearest rivals (Caire, Taricco and Biglieri, 1998).
         */
        BHATTACHARYYA
    }

    private static final int FRACTION_BITS = 20;
    private static final float LEAST_SNR = 0x1p-10f;
    private static final float MOST_SNR = 0x1p17f;
    private static final int FIRST = Float.floatToRawIntBits(LEAST_SNR);
    private static final int SPAN = Float.floatToRawIntBits(MOST_SNR) - FIRST;

    /** Smaller values are not told apart. */
    private static final double FLOOR = 1e-9;

    private static final Map<Map.Entry<Modulation, Measure>, EffectiveSnrMap> TABLES = new HashMap<>();

    private final float[] values = new float[(SPAN >> FRACTION_BITS) + 2];

    private EffectiveSnrMap(Modulation modulation, Measure measure) {
        for (int n = 0; n < values.length; n++) {
            double snr = Float.intBitsToFloat(FIRST + (n << FRACTION_BITS));
            if (n == 0 || values[n - 1] > FLOOR) {
                values[n] = (float)
                        (measure == Measure.INFORMATION
                                ? equivocation(modulation, snr)
                                : bhattacharyya(modulation, snr));
            }
        }
    }

    static synchronized EffectiveSnrMap of(Modulation modulation, Measure measure) {
        return TABLES.computeIfAbsent(Map.entry(modulation, measure), key -> new EffectiveSnrMap(modulation, measure));
    }

    float at(float snr) {
        int position = Math.max(0, Math.min(SPAN, Float.floatToRawIntBits(snr) - FIRST));
        int n = position >> FRACTION_BITS;
        float fraction = (position & ((1 << FRACTION_BITS) - 1)) * (1f / (1 << FRACTION_BITS));
        return values[n] + fraction * (values[n + 1] - values[n]);
    }

    /** The inverse of {@link #at}. */
    double snrFor(double unreliability) {
        double wanted = Math.max(FLOOR, Math.min(values[0], unreliability));
        int low = 0;
        int high = values.length - 1;
        while (high - low > 1) {
            int middle = (low + high) >>> 1;
            if (values[middle] >= wanted) {
                low = middle;
            } else {
                high = middle;
            }
        }
        double fraction = (values[low] - wanted) / (values[low] - values[high] + Double.MIN_NORMAL);
        return Float.intBitsToFloat(FIRST + (int) ((low + fraction) * (1 << FRACTION_BITS)));
    }

    /** The one SNR that would do as well as these, each with the distortion that it is sent with added. */
    double effectiveSnr(float[] symbolSnr, int count, float distortion) {
        float sum = 0;
        float least = Float.POSITIVE_INFINITY;
        for (int k = 0; k < count; k++) {
            float snr = symbolSnr[k] / (1 + distortion * symbolSnr[k]);
            least = snr < least ? snr : least;
            sum += at(snr);
        }
        // Where all bits are sure the table has ended, and the weakest symbol speaks for the rest.
        return Math.max(least, snrFor(sum / count));
    }

    private static double bhattacharyya(Modulation modulation, double snr) {
        if (!modulation.isSquare()) {
            // Two thirds of the bits differ in a neighbour, and the rest two points away.
            return (2 * Math.exp(-modulation.unit() * modulation.unit() * snr) + Math.exp(-snr / 2)) / 3;
        }
        int points = 1 << modulation.bitsPerRail();
        double sum = 0;
        // On a Gray rail, the bit of rank r changes every 2^(m − r) points, starting half a run in.
        for (int run = 2; run <= points; run *= 2) {
            for (int steps = 1; steps <= run / 2; steps++) {
                double distance = steps * modulation.unit();
                sum += Math.exp(-distance * distance * snr) * 2 / run;
            }
        }
        return sum / modulation.bitsPerRail();
    }

    /** The mean of H(bit | y) on one rail, y = level + noise, by the midpoint rule over y > 0. */
    private static double equivocation(Modulation modulation, double snr) {
        if (!modulation.isSquare()) {
            return ringEquivocation(snr);
        }
        int bits = modulation.bitsPerRail();
        double[] levels =
                IntStream.range(0, 1 << bits).mapToDouble(modulation::level).toArray();
        double sigma = Math.sqrt(0.5 / snr);
        double step = 0.6 * sigma * Math.min(1, 2 * sigma / modulation.unit());
        double[] ones = new double[bits];
        double sum = 0;
        for (double y = step / 2; y < levels.length * modulation.unit() + 5 * sigma; y += step) {
            double all = 0;
            Arrays.fill(ones, 0);
            for (int label = 0; label < levels.length; label++) {
                double exponent = (y - levels[label]) * (y - levels[label]) * snr;
                double likelihood = exponent > 30 ? 0 : Math.exp(-exponent);
                all += likelihood;
                for (int bit = 0; bit < bits && likelihood > 0; bit++) {
                    ones[bit] += (label >> bit & 1) * likelihood;
                }
            }
            for (double one : ones) {
                if (one > 0 && one < all) {
                    sum -= one * Math.log(one / all) + (all - one) * Math.log(1 - one / all);
                }
            }
        }
        return 2 * sum * step / (sigma * Math.sqrt(2 * Math.PI) * levels.length * bits * Math.log(2));
    }

    /** The same for 8-PSK, over a grid of the noise on one point. The others are its mirror images, bit for bit. */
    private static double ringEquivocation(double snr) {
        double sigma = Math.sqrt(0.5 / snr);
        double step = 0.4;
        double[] wrong = new double[3];
        double sum = 0;
        for (double a = -6; a < 6; a += step) {
            for (double b = -6; b < 6; b += step) {
                double all = 0;
                Arrays.fill(wrong, 0);
                for (int label = 0; label < 8; label++) {
                    double re = Psk8.re(0) + sigma * a - Psk8.re(label);
                    double im = Psk8.im(0) + sigma * b - Psk8.im(label);
                    double likelihood = Math.exp(-(re * re + im * im) * snr);
                    all += likelihood;
                    for (int bit = 0; bit < wrong.length; bit++) {
                        wrong[bit] += (label >> bit & 1) * likelihood;
                    }
                }
                double odds = (1 - wrong[0] / all) * (1 - wrong[1] / all) * (1 - wrong[2] / all);
                sum -= Math.exp(-(a * a + b * b) / 2) * Math.log(odds + Double.MIN_NORMAL);
            }
        }
        return sum * step * step / (2 * Math.PI * wrong.length * Math.log(2));
    }
}
