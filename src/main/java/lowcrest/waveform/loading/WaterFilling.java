package lowcrest.waveform.loading;

import java.util.Arrays;

/**
 * Water-filling over time and frequency at once: p = max(0, W − (n + Cp)/α), under the one level W that spends the budget.
 * Kliks and Bogucka 2009, equation 6. With no interference it maximises Σ log(1 + αp/n).
 */
final class WaterFilling {
    private static final int MAX_ROUNDS = 1000;

    /** The share of the budget that a round may still move. */
    private static final double SETTLED = 1e-10;

    private WaterFilling() {}

    /**
     * Bits are rounded down from the SINR that the powers really give, so they meet the target even where the interference is
     * too strong for the rounds to settle. An atom left short of two bits keeps its power.
     */
    static Allocation load(double[] noise, Crosstalk crosstalk, SnrGap gap, double budget) {
        double[] power = pour(noise, gap.alpha(), budget);
        double moved = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MAX_ROUNDS && moved > SETTLED * budget; round++) {
            double[] next = pour(crosstalk.disturbance(noise, power), gap.alpha(), budget);
            moved = 0;
            for (int atom = 0; atom < power.length; atom++) {
                // With whole steps, close neighbours can trade their power back and forth for ever.
                double halfStep = (next[atom] - power[atom]) / 2;
                power[atom] += halfStep;
                moved += Math.abs(halfStep);
            }
        }
        double[] disturbance = crosstalk.disturbance(noise, power);
        return new Allocation(power.length, atom -> gap.bitsAt(power[atom] / disturbance[atom]), atom -> power[atom]);
    }

    /** Covers the floors from the lowest up, until the level no longer reaches the next. */
    private static double[] pour(double[] disturbance, double alpha, double budget) {
        double lowest = Arrays.stream(disturbance).min().orElseThrow();
        // Heights count from the lowest floor, lest a small budget vanish in rounding beside it.
        double[] floors =
                Arrays.stream(disturbance).map(each -> (each - lowest) / alpha).toArray();
        double[] rising = floors.clone();
        Arrays.sort(rising);
        double volume = budget;
        int covered = 1;
        while (covered < rising.length && rising[covered] < volume / covered) {
            volume += rising[covered++];
        }
        double level = volume / covered;
        return Arrays.stream(floors).map(floor -> Math.max(0, level - floor)).toArray();
    }
}
