package lowcrest.waveform.loading;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import lowcrest.fault.BadInput;

/** The ways to give each atom 0 to 10 bits, in pairs, at a target error rate and within a total power. */
public enum Loader {
    /** Hughes-Hartogs, blind to interference. */
    PLAIN,
    /** Hughes-Hartogs, paying for interference. */
    AWARE,
    /** Powers first, against noise and interference, and then the bits that they carry. */
    WATER_FILLING;

    /** The name that users type. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Each atom's noise is positive, and referred to the transmitter: N/|H|². */
    public Allocation load(double[] noise, Crosstalk crosstalk, SnrGap gap, double budget) {
        return loadEach(noise, crosstalk, gap, new double[] {budget}).get(0);
    }

    /** One allocation for each of some rising budgets. A greedy loader passes them all on its way to the last. */
    public List<Allocation> loadEach(double[] noise, Crosstalk crosstalk, SnrGap gap, double[] budgets) {
        for (int n = 0; n < budgets.length; n++) {
            if (!(Double.isFinite(budgets[n]) && budgets[n] >= (n == 0 ? 0 : budgets[n - 1]))) {
                throw new BadInput("budgets must be finite and rise from zero, got " + Arrays.toString(budgets));
            }
        }
        DoubleFunction<Allocation> fill = switch (this) {
            case PLAIN -> plain(noise, gap);
            case AWARE -> crosstalk.isNone() ? plain(noise, gap) : new AwareHughesHartogs(noise, crosstalk, gap)::fill;
            case WATER_FILLING -> budget -> WaterFilling.load(noise, crosstalk, gap, budget);
        };
        return Arrays.stream(budgets).mapToObj(fill).toList();
    }

    private static DoubleFunction<Allocation> plain(double[] noise, SnrGap gap) {
        HughesHartogs greedy = new HughesHartogs(noise.length, gap::sinrFor);
        greedy.start(noise, noise.length);
        return budget -> {
            greedy.fill(budget);
            return new Allocation(noise.length, greedy::bits, greedy::power);
        };
    }
}
