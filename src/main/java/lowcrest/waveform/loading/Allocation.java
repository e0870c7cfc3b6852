package lowcrest.waveform.loading;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import lowcrest.coding.Modulation;

/** The bits and the power that a loader gave to each atom. */
public final class Allocation {
    private final int[] bits;
    private final double[] power;

    Allocation(int atoms, IntUnaryOperator bitsOf, IntToDoubleFunction powerOf) {
        bits = IntStream.range(0, atoms).map(bitsOf).toArray();
        power = IntStream.range(0, atoms).mapToDouble(powerOf).toArray();
    }

    public int atoms() {
        return bits.length;
    }

    public int bits(int atom) {
        return bits[atom];
    }

    /** The smallest square constellation that holds an atom's bits, which is QPSK if it has none. */
    public Modulation modulation(int atom) {
        return Arrays.stream(Modulation.values())
                .filter(each -> each.isSquare() && each.rails() == 2 && each.bits() >= bits[atom])
                .findFirst()
                .orElseThrow();
    }

    public double power(int atom) {
        return power[atom];
    }

    public int totalBits() {
        return Arrays.stream(bits).sum();
    }

    public double totalPower() {
        return Arrays.stream(power).sum();
    }

    /** Each atom's p/(n + Cp), whether or not the loader reckoned with C. */
    public double[] sinrs(double[] noise, Crosstalk crosstalk) {
        double[] disturbance = crosstalk.disturbance(noise, power);
        return IntStream.range(0, power.length)
                .mapToDouble(atom -> power[atom] / disturbance[atom])
                .toArray();
    }
}
