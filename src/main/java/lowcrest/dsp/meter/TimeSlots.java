package lowcrest.dsp.meter;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;

/**
 * Sums over the equal slots of a run of any length, in bounded memory: when the slots run out, each two become one. Adding allocates
 * nothing. Any thread may call it.
 */
public final class TimeSlots {
    /** One slot's sums, in the order in which they were added, and the time at its middle. */
    public record Slot(double timeS, List<Double> sums) {
        /** One sum over another. */
        public double ratioDb(int over, int under) {
            return Decibels.ofPower(sums.get(over) / sums.get(under));
        }
    }

    static final int MOST_SLOTS = 256;

    private final double[][] columns;
    private double slotS;

    /** @param slotS the length of a slot, until they run out */
    public TimeSlots(int columns, double slotS) {
        this.columns = new double[columns][MOST_SLOTS];
        this.slotS = slotS;
    }

    /** An amount that is not finite is left out. */
    public synchronized void add(double timeS, int column, double amount) {
        while (timeS >= MOST_SLOTS * slotS) {
            slotS *= 2;
            for (double[] sums : columns) {
                for (int n = 0; n < MOST_SLOTS; n++) {
                    sums[n] = n < MOST_SLOTS / 2 ? sums[2 * n] + sums[2 * n + 1] : 0;
                }
            }
        }
        columns[column][(int) Math.max(0, timeS / slotS)] += Double.isFinite(amount) ? amount : 0;
    }

    /** Returns those whose first sum is not zero. */
    public synchronized List<Slot> slots() {
        return IntStream.range(0, MOST_SLOTS)
                .filter(n -> columns[0][n] != 0)
                .mapToObj(n -> new Slot(
                        (n + 0.5) * slotS,
                        Arrays.stream(columns).map(sums -> sums[n]).toList()))
                .toList();
    }
}
