package lowcrest.lab.pa;

import java.util.function.DoubleUnaryOperator;
import lowcrest.coding.Modulation;
import lowcrest.coding.Psk8;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bisection;
import org.apache.commons.numbers.gamma.Erfc;

/**
 * The extra SNR that distorted symbols need for an uncoded error rate in white noise. The rate is semi-analytic: each received
 * rail passes its neighbouring boundaries, at a distance d, with the chance Q(d/σ), which costs one Gray-coded bit.
 */
final class Degradation {
    private static final int BINS = 400;
    /** Distances are counted from minus this to this, in halves of the points' spacing. */
    private static final double SPAN = 3;

    private static final double MOST_SNR_DB = 70;

    private Degradation() {}

    /** Infinite if the distortion alone errs more often than the target. */
    static double extraSnrDb(Samples heard, Samples sent, Modulation modulation, double targetBer) {
        return snrDb(heard, sent, modulation, targetBer) - snrDb(sent, sent, modulation, targetBer);
    }

    /** Adds one rail's distances from its decision boundaries to a histogram. */
    private static void count(float[] heard, float[] sent, Modulation modulation, double[] counts) {
        double outermost = (1 << modulation.bitsPerRail()) - 1.5;
        for (int n = 0; n < sent.length; n++) {
            double error = (heard[n] - sent[n]) / modulation.unit();
            for (int side = -1; side <= 1; side += 2) {
                if (side * sent[n] / modulation.unit() < outermost) {
                    tally(1 - side * error, counts);
                }
            }
        }
    }

    /** The same for 8-PSK, whose boundaries lie 22.5° to either side of a point. */
    private static void countRing(Samples heard, Samples sent, Modulation modulation, double[] counts) {
        for (int n = 0; n < sent.capacity(); n++) {
            double along = heard.re[n] * sent.re[n] + heard.im[n] * sent.im[n];
            double across = heard.im[n] * sent.re[n] - heard.re[n] * sent.im[n];
            for (int side = -1; side <= 1; side += 2) {
                tally((along * Psk8.SMALL - side * across * Psk8.LARGE) / modulation.unit(), counts);
            }
        }
    }

    private static void tally(double distance, double[] counts) {
        double place = Math.min(BINS - 1e-9, (Math.max(-SPAN, Math.min(SPAN, distance)) + SPAN) / (2 * SPAN) * BINS);
        counts[(int) place] += 1 - (place - (int) place);
        counts[(int) place + 1] += place - (int) place;
    }

    /** Returns the least SNR that reaches the target: past some point less noise can mean more errors. */
    private static double snrDb(Samples heard, Samples sent, Modulation modulation, double targetBer) {
        double[] counts = new double[BINS + 1];
        if (!modulation.isSquare()) {
            countRing(heard, sent, modulation, counts);
        } else {
            count(heard.re, sent.re, modulation, counts);
            if (modulation.rails() == 2) {
                count(heard.im, sent.im, modulation, counts);
            }
        }
        DoubleUnaryOperator ber = snrDb -> {
            double scale = modulation.unit() * Decibels.toAmplitude(snrDb);
            double errors = 0;
            for (int bin = 0; bin <= BINS; bin++) {
                errors += counts[bin] == 0 ? 0 : counts[bin] * Erfc.value((2 * SPAN * bin / BINS - SPAN) * scale) / 2;
            }
            return errors / sent.capacity() / modulation.bits();
        };
        for (double high = -10; high <= MOST_SNR_DB; high += 2) {
            if (!(ber.applyAsDouble(high) > targetBer)) {
                return Bisection.crossing(ber, targetBer, high - 2, high, 0.002);
            }
        }
        return Double.POSITIVE_INFINITY;
    }
}
