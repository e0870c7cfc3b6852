package lowcrest.amplifier;

import java.util.function.DoubleUnaryOperator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;
import org.jspecify.annotations.Nullable;

/** A gain, and perhaps a turn of phase, that depend on each sample's power. They are interpolated from a table, and computed beyond it. */
public final class GainTable {
    static final int STEPS = 4096;
    private static final int RUN = 512;

    /** Where a run's samples lie in the table, and what they find there. */
    private static final class Lookups {
        static final ThreadLocal<Lookups> OWN = ThreadLocal.withInitial(Lookups::new);

        final int[] steps = new int[RUN];
        final float[] fractions = new float[RUN];
        final float[] gains = new float[RUN];
        final float[] nextGains = new float[RUN];
    }

    private final DoubleUnaryOperator gainOfPower;
    private final float stepsPerPower;
    private final float[] table = new float[STEPS + 1];

    private final @Nullable DoubleUnaryOperator turnOfPowerRad;

    /** The imaginary part of the gain, where {@link #table} has the real part; empty if the phase does not turn. */
    private final float[] quadrature;

    public GainTable(DoubleUnaryOperator gainOfPower, @Nullable DoubleUnaryOperator turnOfPowerRad, double maxPower) {
        this.gainOfPower = gainOfPower;
        this.turnOfPowerRad = turnOfPowerRad;
        stepsPerPower = (float) (STEPS / maxPower);
        quadrature = new float[turnOfPowerRad == null ? 0 : STEPS + 1];
        for (int n = 0; n <= STEPS; n++) {
            double power = n * maxPower / STEPS;
            table[n] = (float) gainOfPower.applyAsDouble(power);
            if (turnOfPowerRad != null) {
                quadrature[n] = (float) (table[n] * Math.sin(turnOfPowerRad.applyAsDouble(power)));
                table[n] *= (float) Math.cos(turnOfPowerRad.applyAsDouble(power));
            }
        }
    }

    public void apply(Samples x, int count) {
        if (turnOfPowerRad != null) {
            applyTurning(x, count, turnOfPowerRad);
            return;
        }
        int whole = Simd.ENABLED ? count & -Simd.MAX_LANES : 0;
        Lookups found = Lookups.OWN.get();
        for (int from = 0; from < whole; from += RUN) {
            int run = Math.min(RUN, whole - from);
            VectorGainTable.locate(x.re, x.im, from, run, stepsPerPower, found.steps, found.fractions);
            lookUp(x, from, run, found.steps, found.gains, found.nextGains);
            VectorGainTable.apply(x.re, x.im, from, run, found.fractions, found.gains, found.nextGains);
        }
        applyScalar(x, whole, count);
    }

    void applyScalar(Samples x, int from, int to) {
        for (int n = from; n < to; n++) {
            float position = x.power(n) * stepsPerPower;
            int step = (int) position;
            float gain = step < STEPS
                    ? table[step] + (position - (float) step) * (table[step + 1] - table[step])
                    : (float) gainOfPower.applyAsDouble(x.power(n));
            x.re[n] *= gain;
            x.im[n] *= gain;
        }
    }

    private void applyTurning(Samples x, int count, DoubleUnaryOperator turnRad) {
        for (int n = 0; n < count; n++) {
            float position = x.power(n) * stepsPerPower;
            int step = (int) position;
            float c;
            float s;
            if (step < STEPS) {
                c = table[step] + (position - (float) step) * (table[step + 1] - table[step]);
                s = quadrature[step] + (position - (float) step) * (quadrature[step + 1] - quadrature[step]);
            } else {
                double gain = gainOfPower.applyAsDouble(x.power(n));
                c = (float) (gain * Math.cos(turnRad.applyAsDouble(x.power(n))));
                s = (float) (gain * Math.sin(turnRad.applyAsDouble(x.power(n))));
            }
            float i = x.re[n];
            x.re[n] = i * c - x.im[n] * s;
            x.im[n] = i * s + x.im[n] * c;
        }
    }

    /** A plain loop, as the Vector API's gathers are slower. */
    private void lookUp(Samples x, int from, int count, int[] steps, float[] gains, float[] nextGains) {
        float[] table = this.table;
        for (int n = 0; n < count; n++) {
            int step = steps[n];
            if (step < STEPS) {
                gains[n] = table[step];
                nextGains[n] = table[step + 1];
            } else {
                gains[n] = nextGains[n] = (float) gainOfPower.applyAsDouble(x.power(from + n));
            }
        }
    }
}
