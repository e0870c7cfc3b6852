package lowcrest.amplifier;

import java.util.function.DoubleUnaryOperator;
import lowcrest.dsp.Samples;

/** A real gain that depends on each sample's power, interpolated from a table and computed outright beyond it. */
final class GainTable {
    private static final int STEPS = 4096;

    private final DoubleUnaryOperator gainOfPower;
    private final float stepsPerPower;
    /** Each step's gain, then its rise to the next. */
    private final float[] table = new float[2 * STEPS];

    GainTable(DoubleUnaryOperator gainOfPower, double maxPower) {
        this.gainOfPower = gainOfPower;
        stepsPerPower = (float) (STEPS / maxPower);
        for (int n = 0; n < STEPS; n++) {
            double gain = gainOfPower.applyAsDouble(n * maxPower / STEPS);
            table[2 * n] = (float) gain;
            table[2 * n + 1] = (float) (gainOfPower.applyAsDouble((n + 1) * maxPower / STEPS) - gain);
        }
    }

    void apply(Samples x, int count) {
        float[] re = x.re;
        float[] im = x.im;
        for (int n = 0; n < count; n++) {
            float power = re[n] * re[n] + im[n] * im[n];
            float position = power * stepsPerPower;
            int step = (int) position;
            float gain = step < STEPS
                    ? table[2 * step] + (position - (float) step) * table[2 * step + 1]
                    : (float) gainOfPower.applyAsDouble(power);
            re[n] *= gain;
            im[n] *= gain;
        }
    }
}
