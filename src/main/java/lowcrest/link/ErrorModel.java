package lowcrest.link;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;

/**
 * Predicts frame loss from each symbol's SNR. A convolutional code's error rate is a function of the mean Bhattacharyya
 * parameter of its coded bits, B = E[e^(−d²·snr/4)], with d the distance to the nearest point whose bit differs (the
 * expurgated bound of Caire, Taricco and Biglieri, 1998). So any mix of SNRs acts like the one SNR with the same B.
 */
final class ErrorModel {
    /** One frame in ten is lost at the threshold, with this many bytes. */
    private static final double REFERENCE_BYTES = 1500;

    private static final double DB_PER_DECADE_OF_BYTES = 0.65;
    /** The error curve as a normal distribution: its standard deviation, and how far its middle is under the threshold. */
    private static final double WATERFALL_DB = 0.45;

    private static final double MIDDLE_DB = 0.55;

    private final Modulation modulation;
    /** The share of bits whose nearest rival is 1, 2, ... points away. */
    private final double[] shares;

    private final Map<Code, Double> thresholdsDb = new EnumMap<>(Code.class);

    ErrorModel(Modulation modulation) {
        this.modulation = modulation;
        int points = 1 << modulation.bitsPerRail();
        shares = new double[points / 2];
        for (int label = 0; label < points; label++) {
            for (int bit = 1; bit < points; bit *= 2) {
                double nearest = Double.POSITIVE_INFINITY;
                for (int rival = 0; rival < points; rival++) {
                    if (((rival ^ label) & bit) != 0) {
                        nearest = Math.min(nearest, Math.abs(modulation.level(rival) - modulation.level(label)));
                    }
                }
                shares[(int) Math.round(nearest / (2 * modulation.unit())) - 1] +=
                        1.0 / (points * modulation.bitsPerRail());
            }
        }
        for (Code code : Code.values()) {
            thresholdsDb.put(code, snrDbFor(tolerated(code)));
        }
    }

    /** B at the threshold, from {@code per} with QPSK on AWGN. */
    private static double tolerated(Code code) {
        return switch (code) {
            case NONE -> 5e-5;
            case CONV_1_2 -> 0.31;
            case CONV_2_3 -> 0.183;
            case CONV_3_4 -> 0.12;
            case LDPC_1_2 -> 0.46;
            case LDPC_2_3 -> 0.31;
            case LDPC_3_4 -> 0.23;
            case LDPC_5_6 -> 0.15;
        };
    }

    /** The SNR that would do as well as these on a flat channel. */
    double effectiveSnrDb(float[] symbolSnr, int count) {
        double sum = 0;
        for (int k = 0; k < count; k++) {
            sum += bhattacharyya(symbolSnr[k]);
        }
        return snrDbFor(sum / count);
    }

    double thresholdDb(Code code) {
        return Objects.requireNonNull(thresholdsDb.get(code));
    }

    /** The chance that a frame arrives when the effective SNR is known to within {@code uncertaintyDb}. */
    double success(Code code, double effectiveSnrDb, double uncertaintyDb, double bytes) {
        double middleDb = thresholdDb(code) - MIDDLE_DB + DB_PER_DECADE_OF_BYTES * Math.log10(bytes / REFERENCE_BYTES);
        double deviations =
                (effectiveSnrDb - middleDb) / Math.sqrt(WATERFALL_DB * WATERFALL_DB + uncertaintyDb * uncertaintyDb);
        // The logistic curve nearest to the normal one; its longer tails keep hopeless modes in order.
        return 1 / (1 + Math.exp(-1.7 * deviations));
    }

    /** Σ shares[j − 1]·e^(j²), with e = exp(−unit²·snr). */
    private double bhattacharyya(double snr) {
        double e = Math.exp(-modulation.unit() * modulation.unit() * snr);
        double sum = 0;
        double term = 1;
        double ratio = e;
        for (double share : shares) {
            term *= ratio;
            ratio *= e * e;
            sum += share * term;
            if (term < 1e-9) {
                break;
            }
        }
        return sum;
    }

    private double snrDbFor(double bhattacharyya) {
        double low = -20;
        double high = 44;
        while (high - low > 0.02) {
            double middle = (low + high) / 2;
            if (bhattacharyya(Decibels.toPower(middle)) > bhattacharyya) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }
}
