package lowcrest.dsp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import lowcrest.Fixtures;
import lowcrest.dsp.filter.Decimator;
import lowcrest.dsp.filter.Fir;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** A run of one sample is always done by the scalar twin, so comparing whole runs with single samples compares the twins. */
class KernelTest {
    private interface Kernel {
        void apply(Samples x, Samples y, int from, int count);
    }

    private static final Samples WEIGHTS = Fixtures.noise(100, 9);
    private static final float[] TAPS = Fixtures.noise(7, 8).re;
    private static final Samples COMPLEX_TAPS = Fixtures.noise(5, 7);

    private static final List<Kernel> KERNELS = List.of(
            (x, y, from, count) -> Arithmetic.scale(x, from, 0.3f, y, from + 1, count),
            (x, y, from, count) -> Arithmetic.addScaled(x, from, -2, y, from + 2, count),
            (x, y, from, count) -> Arithmetic.weight(x, from, WEIGHTS.re, from + 1, y, from, count),
            (x, y, from, count) -> Arithmetic.affine(x, from, 1, 2, 3, 4, 5, 6, y, from + 3, count),
            (x, y, from, count) -> Arithmetic.rotate(y, from, count, 0.6f, -0.8f),
            (x, y, from, count) -> Fir.filter(x, from, TAPS, y, from + 1, count),
            (x, y, from, count) -> Fir.filter(x, from, COMPLEX_TAPS, new int[] {0, 1, 3, 4}, y, from, count));

    @Test
    void twinsGiveTheSameBits() {
        Fixtures.requireVectors();
        for (int count = 0; count <= 70; count++) {
            for (int from = 0; from <= 9; from++) {
                compareTwins(from, count);
            }
        }
    }

    private static void compareTwins(int from, int count) {
        Samples x = Fixtures.noise(100, count);
        for (Kernel kernel : KERNELS) {
            Samples whole = Fixtures.noise(100, 1);
            Samples single = Fixtures.copy(whole);
            kernel.apply(x, whole, from, count);
            for (int n = from; n < from + count; n++) {
                kernel.apply(x, single, n, 1);
            }
            Fixtures.assertClose(single, whole, 100, 0);
        }
    }

    @Property(seed = "2")
    void sumsMatchPlainLoops(@ForAll @IntRange(max = 5000) int count) {
        Samples a = Fixtures.noise(count + 3, 1);
        Samples b = Fixtures.noise(count + 3, 2);
        double re = 0;
        double im = 0;
        double energy = 0;
        double sum = 0;
        for (int n = 0; n < count; n++) {
            re += a.re[n + 3] * b.re[n] + a.im[n + 3] * b.im[n];
            im += a.im[n + 3] * b.re[n] - a.re[n + 3] * b.im[n];
            energy += a.power(n + 3);
            sum += a.im[n + 3];
        }
        Correlator sums = new Correlator().correlate(a, 3, b, 0, count);
        assertEquals(re, sums.re(), 1e-3);
        assertEquals(im, sums.im(), 1e-3);
        assertEquals(energy, sums.energy(a, 3, count), 1e-2);
        assertEquals(sum, sums.sum(a.im, 3, count), 1e-3);
        assertEquals(energy, sums.energyAndSum(a, 3, count), 1e-2);
        assertEquals(sum, sums.im(), 1e-3);
    }

    @Property(seed = "4", tries = 60)
    void aDecimatorKeepsOneOutputInSoManyOfItsFilter(
            @ForAll @IntRange(min = 1, max = 8) int factor, @ForAll @IntRange(min = 1, max = 40) int count) {
        Samples x = Fixtures.noise(400, count);
        Samples all = new Samples(count * factor);
        Fir.filter(x, 3, TAPS, all, 0, count * factor);
        Samples few = new Samples(count);
        new Decimator(TAPS, factor, 40).filter(x, 3, few, 0, count);
        for (int n = 0; n < count; n++) {
            assertEquals(all.re[n * factor], few.re[n]);
            assertEquals(all.im[n * factor], few.im[n]);
        }
    }

    /** This one sums in another order. */
    @Property(seed = "4", tries = 30)
    void soDoesTheSearchsDecimator(@ForAll @IntRange(min = 1, max = 40) int count) {
        float[] taps = Fixtures.noise(17, 1).re;
        Samples x = Fixtures.noise(3 + 4 * (count - 1) + taps.length, count);
        Samples few = new Samples(1 + count);
        new Decimator(taps, 4, 40).filter(x, 3, few, 1, count);
        Samples one = new Samples(1);
        for (int n = 0; n < count; n++) {
            Fir.filter(x, 3 + 4 * n, taps, one, 0, 1);
            assertEquals(one.re[0], few.re[1 + n], 1e-5);
            assertEquals(one.im[0], few.im[1 + n], 1e-5);
        }
    }

    @Test
    void longRunsBeginAsShortOnesDo() {
        Fixtures.requireVectors();
        Samples x = Fixtures.noise(100, 1);
        Samples whole = new Samples(32);
        Samples few = new Samples(7);
        Arithmetic.between(x, WEIGHTS, 0.3f, x, whole, 32);
        Arithmetic.between(x, WEIGHTS, 0.3f, x, few, 7);
        Fixtures.assertClose(few, whole, 7, 0);
        Arithmetic.lagProducts(x, 5, 32, whole, new float[32]);
        Arithmetic.lagProducts(x, 5, 7, few, new float[7]);
        Fixtures.assertClose(few, whole, 7, 0);
    }

    @Test
    void aSpikeIsFoundAtEveryPosition() {
        for (int count = 1; count <= 40; count++) {
            for (int spike = 0; spike < count; spike++) {
                Samples x = new Samples(count);
                x.re[spike] = 3;
                x.im[spike] = -4;
                assertEquals(spike, Arithmetic.firstAbove(x, 0, count, 24));
                assertEquals(count, Arithmetic.firstAbove(x, 0, count, 25));
            }
        }
    }

    @Property(seed = "3")
    void quickSinesMatchTheLibrarys(@ForAll @DoubleRange(min = -1e4, max = 1e4) double angleRad) {
        assertEquals(Math.sin(angleRad), Phasor.sin(angleRad), 1e-10);
        assertEquals(Math.cos(angleRad), Phasor.cos(angleRad), 1e-10);
    }

    @Test
    void theMixerKeepsItsPhaseOverALongRun() {
        int count = 100_003;
        Samples x = Fixtures.tone(count, 0, 1);
        new Mixer().mix(x, 0, count, 0, 2 * Math.PI * 0.0123);
        Fixtures.assertClose(Fixtures.tone(count, 0.0123, 1), x, count, 1e-5f);
    }
}
