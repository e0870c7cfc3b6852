package lowcrest.amplifier.learn;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;
import org.ejml.data.ZMatrixRMaj;

/** A learnt amplifier's output for a steady carrier, from no drive up to some amplitude. Past that, the output stays as it is. */
final class GainCurve {
    private static final int STEPS = 512;

    private final double range;
    private final double[] gains = new double[STEPS + 1];
    private final double[] phasesRad = new double[STEPS + 1];

    GainCurve(ZMatrixRMaj weights, double range) {
        this.range = range;
        double[] values = new double[4];
        for (int n = 0; n <= STEPS; n++) {
            int first = ModelTerms.splinesAt(Math.pow(n * range / STEPS, 2), values);
            double re = 1;
            double im = 0;
            for (int k = Math.max(0, first); k < first + 4; k++) {
                re += values[k - first] * weights.getReal(k, 0);
                im += values[k - first] * weights.getImag(k, 0);
            }
            gains[n] = Math.sqrt(re * re + im * im);
            phasesRad[n] = Math.atan2(im, re);
        }
    }

    double gain(double drive) {
        return at(gains, drive) * Math.min(1, range / drive);
    }

    double phaseRad(double drive) {
        return at(phasesRad, drive);
    }

    double output(double drive) {
        return drive * gain(drive);
    }

    /** Returns the drive up to {@code most} at which the output stops rising by {@code leastSlope} decibels for each of drive. */
    double risesUpTo(double most, double leastSlope) {
        double step = Decibels.toAmplitude(0.25);
        double drive = Math.min(most, 2 * ModelTerms.LEAST_AMPLITUDE);
        while (drive < most && output(drive * step) > output(drive) * Math.pow(step, leastSlope)) {
            drive *= step;
        }
        return Math.min(most, drive);
    }

    /** Returns the drive for each output, where the output rises all the way to the drive {@code most}. */
    DoubleUnaryOperator inverse(double most) {
        double[] outputs = IntStream.rangeClosed(0, STEPS)
                .mapToDouble(n -> output(n * most / STEPS))
                .toArray();
        return wanted -> {
            int found = Arrays.binarySearch(outputs, wanted);
            int n = Math.min(STEPS - 1, found < 0 ? -found - 2 : found);
            return (n + Math.min(1, (wanted - outputs[n]) / (outputs[n + 1] - outputs[n]))) * most / STEPS;
        };
    }

    private double at(double[] table, double drive) {
        double position = Math.min(1, drive / range) * STEPS;
        int n = Math.min(STEPS - 1, (int) position);
        return table[n] + (position - n) * (table[n + 1] - table[n]);
    }
}
