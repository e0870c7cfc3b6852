package lowcrest.waveform.loading;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import lowcrest.coding.Modulation;
import lowcrest.fault.BadInput;
import lowcrest.lab.stats.Theory;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LoaderTest {
    private static final SnrGap GAP = new SnrGap(1e-3);

    /** Noise over four decades, and a budget from too little for one atom to enough for all. */
    private static final class Case {
        final double[] noise;
        final double[][] leaks;
        final Crosstalk crosstalk;
        final double budget;

        /** Half of the couplings are zero; no row's sum passes {@code mostLeak}. */
        Case(int atoms, double mostLeak, long seed) {
            SplittableRandom random = new SplittableRandom(seed);
            noise = random.doubles(atoms, -4, 0).map(x -> Math.pow(10, x)).toArray();
            double scale = mostLeak / atoms * Math.pow(10, random.nextDouble(-3, 0));
            leaks = new double[atoms][];
            Arrays.setAll(
                    leaks,
                    row -> random.doubles(atoms, -1, 1)
                            .map(x -> scale * Math.max(0, x))
                            .toArray());
            crosstalk = Crosstalk.of(leaks);
            budget = atoms * Math.pow(10, random.nextDouble(-3, 3));
        }

        Allocation load(Loader loader) {
            return loader.load(noise, crosstalk, GAP, budget);
        }
    }

    /** The values are those of an independent model. */
    @ParameterizedTest
    @CsvSource({
        "WATER_FILLING, 0, 4 4 2 0, 1.2119 1.1766 1.0706 0.5408",
        "PLAIN, 0.005, 6 4 2 0, 2.2253 1.0597 0.5298 0",
        "AWARE, 0.005, 4 4 2 0, 0.9176 1.4636 0.6074 0"
    })
    void fourAtomsInARowGetTheReferenceLoading(Loader loader, double leak, String bits, String powers) {
        double[][] neighbours = {{0, leak, 0, 0}, {leak, 0, leak, 0}, {0, leak, 0, leak}, {0, 0, leak, 0}};
        Allocation found = loader.load(new double[] {0.01, 0.02, 0.05, 0.2}, Crosstalk.of(neighbours), GAP, 4);
        assertArrayEquals(
                Arrays.stream(bits.split(" ")).mapToInt(Integer::parseInt).toArray(), bits(found));
        assertArrayEquals(
                Arrays.stream(powers.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray(),
                powers(found),
                5e-5);
    }

    /** Karush, Kuhn and Tucker's, which suffice because the capacity is concave. */
    @Property(seed = "1", tries = 300)
    void waterFillingMeetsItsOptimalityConditions(@ForAll @IntRange(min = 1, max = 60) int atoms, @ForAll long seed) {
        assertOneLevel(new Case(atoms, 0, seed));
    }

    @Property(seed = "2", tries = 300)
    void withInterferenceWaterFillingSolvesEquation6(
            @ForAll @IntRange(min = 1, max = 30) int atoms, @ForAll long seed) {
        assertOneLevel(new Case(atoms, 0.2, seed));
    }

    @Property(seed = "3", tries = 300)
    void plainLoadingEqualsExhaustiveSearch(@ForAll @IntRange(min = 1, max = 5) int atoms, @ForAll long seed) {
        Case given = new Case(atoms, 0, seed);
        int mostBits = 0;
        double leastPower = 0;
        for (int code = 0; code < Math.pow(6, atoms); code++) {
            int bits = 0;
            double power = 0;
            for (int atom = 0, rest = code; atom < atoms; atom++, rest /= 6) {
                bits += 2 * (rest % 6);
                power += GAP.sinrFor(2 * (rest % 6)) * given.noise[atom];
            }
            if (power <= given.budget && (bits > mostBits || (bits == mostBits && power < leastPower))) {
                mostBits = bits;
                leastPower = power;
            }
        }
        Allocation greedy = given.load(Loader.PLAIN);
        assertEquals(mostBits, greedy.totalBits());
        assertEquals(leastPower, greedy.totalPower(), 1e-12 * given.budget);
    }

    @Property(seed = "4", tries = 300)
    void theRankOneUpdateEqualsSolvingEquation11ForEveryCandidate(
            @ForAll @IntRange(min = 1, max = 8) int atoms, @ForAll long seed) {
        Case given = new Case(atoms, 1, seed);
        int[] bits = new int[atoms];
        for (int atom = cheapestStep(given, bits); atom >= 0; atom = cheapestStep(given, bits)) {
            bits[atom] += 2;
        }
        Allocation aware = given.load(Loader.AWARE);
        assertArrayEquals(bits, bits(aware));
        assertArrayEquals(solve(given, bits), powers(aware), 1e-8 * given.budget);
    }

    @Property(seed = "5", tries = 200)
    void evenHeavyInterferenceLeavesEveryLoadedAtomItsSinr(
            @ForAll @IntRange(min = 1, max = 20) int atoms, @ForAll long seed) {
        Case given = new Case(atoms, 30, seed);
        for (Loader loader : List.of(Loader.AWARE, Loader.WATER_FILLING)) {
            Allocation found = given.load(loader);
            double[] sinrs = found.sinrs(given.noise, given.crosstalk);
            assertTrue(found.totalPower() <= given.budget * (1 + 1e-9), loader.label());
            for (int atom = 0; atom < atoms; atom++) {
                assertTrue(sinrs[atom] >= GAP.sinrFor(found.bits(atom)) * (1 - 1e-9), loader.label());
            }
        }
    }

    @Property(seed = "6")
    void passingSmallerBudgetsOnTheWayChangesNothing(@ForAll Loader loader, @ForAll long seed) {
        Case given = new Case(12, 0.2, seed);
        double[] budgets = {0, given.budget / 10, given.budget};
        List<Allocation> each = loader.loadEach(given.noise, given.crosstalk, GAP, budgets);
        assertEquals(0, each.get(0).totalPower());
        for (int n = 0; n < budgets.length; n++) {
            assertArrayEquals(powers(loader.load(given.noise, given.crosstalk, GAP, budgets[n])), powers(each.get(n)));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-12, 1e-6, 1e-3, 0.05})
    void theGapErrsOnTheSafeSideForEverySquareConstellation(double targetBer) {
        SnrGap gap = new SnrGap(targetBer);
        for (Modulation modulation : Modulation.values()) {
            if (modulation != Modulation.BPSK && modulation.isSquare()) {
                assertTrue(
                        Theory.berOnAwgn(modulation, gap.sinrFor(modulation.bits())) < targetBer, modulation.label());
            }
        }
    }

    @Test
    void aBudgetThatFallsOrHasNoEndIsRefused() {
        for (double[] budgets : new double[][] {{2, 1}, {-1}, {Double.POSITIVE_INFINITY}, {Double.NaN}}) {
            assertThrows(
                    BadInput.class, () -> Loader.PLAIN.loadEach(new double[] {1}, Crosstalk.none(1), GAP, budgets));
        }
    }

    /** The budget is spent, the atoms with power share one level, and the others' floors are above it. */
    private static void assertOneLevel(Case given) {
        double[] power = powers(given.load(Loader.WATER_FILLING));
        double[] surface = new double[power.length];
        Arrays.setAll(surface, atom -> power[atom] + disturbance(given, power, atom) / GAP.alpha());
        double level = Arrays.stream(surface).min().orElseThrow();
        double slack = 1e-8 * given.budget;
        assertEquals(given.budget, Arrays.stream(power).sum(), slack);
        for (int atom = 0; atom < power.length; atom++) {
            assertTrue(power[atom] >= 0);
            assertTrue(power[atom] < slack || surface[atom] - level < slack, "atom " + atom);
        }
    }

    private static double disturbance(Case given, double[] power, int atom) {
        return given.noise[atom]
                + IntStream.range(0, power.length)
                        .mapToDouble(other -> given.leaks[atom][other] * power[other])
                        .sum();
    }

    /** The atom whose two more bits leave the least total power, within the budget; or −1. */
    private static int cheapestStep(Case given, int[] bits) {
        int best = -1;
        double least = given.budget;
        for (int atom = 0; atom < bits.length; atom++) {
            int[] raised = bits.clone();
            raised[atom] += 2;
            double[] power = solve(given, raised);
            boolean possible = raised[atom] <= Modulation.MAX_BITS
                    && IntStream.range(0, bits.length).allMatch(n -> raised[n] == 0 || power[n] > 0);
            if (possible && Arrays.stream(power).sum() <= least) {
                best = atom;
                least = Arrays.stream(power).sum();
            }
        }
        return best;
    }

    /** (I − TC)p = Tn. */
    private static double[] solve(Case given, int[] bits) {
        DMatrixRMaj system = CommonOps_DDRM.identity(bits.length);
        DMatrixRMaj alone = new DMatrixRMaj(bits.length, 1);
        for (int atom = 0; atom < bits.length; atom++) {
            alone.set(atom, GAP.sinrFor(bits[atom]) * given.noise[atom]);
            for (int other = 0; other < bits.length; other++) {
                system.add(atom, other, -GAP.sinrFor(bits[atom]) * given.leaks[atom][other]);
            }
        }
        DMatrixRMaj power = new DMatrixRMaj(bits.length, 1);
        assertTrue(CommonOps_DDRM.solve(system, alone, power));
        return power.getData();
    }

    private static int[] bits(Allocation allocation) {
        return IntStream.range(0, allocation.atoms()).map(allocation::bits).toArray();
    }

    private static double[] powers(Allocation allocation) {
        return IntStream.range(0, allocation.atoms())
                .mapToDouble(allocation::power)
                .toArray();
    }
}
