package lowcrest.dsp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.dsp.meter.Ccdf;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.dsp.meter.Spectrum.Band;
import lowcrest.dsp.meter.Welch;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MetersTest {
    private static final int COUNT = 1 << 18;

    @Property(seed = "1")
    void railsAgreeWithPlainLoops(@ForAll @IntRange(min = 1, max = 70) int count, @ForAll @IntRange(max = 9) int from) {
        Samples x = Fixtures.noise(80, count);
        x.clear(from + count / 2, 1);
        int to = from + count;
        Supplier<DoubleStream> values = () -> IntStream.range(from, to).mapToDouble(n -> x.re[n]);
        assertEquals(values.get().sum(), Rails.sum(x.re, from, to), 1e-4);
        float[] many = Fixtures.noise(8 * count, count).re;
        float[] eights = new float[to];
        Rails.sumEights(many, count, eights, from);
        for (int n = 0; n < count; n++) {
            assertEquals(Rails.sum(many, 8 * n, 8 * n + 8), eights[from + n], 1e-5);
        }
        assertEquals(values.get().max().orElseThrow(), Rails.largest(x.re, from, to, 1), 0);
        assertEquals(-values.get().min().orElseThrow(), Rails.largest(x.re, from, to, -1), 0);
        assertEquals(values.get().filter(value -> value <= 0).count(), Rails.countAtLeast(x.re, from, to, -1, 0));
        assertEquals(
                from + values.get().takeWhile(value -> value >= -1.25).count(),
                Rails.firstPast(x.re, from, to, -1, -1.25f));
        float[] powers = new float[count];
        Rails.power(x, from, 1, -2, powers, 0, count);
        float[] peak = Arrays.copyOf(x.im, count);
        Rails.hold(x.re, peak, count);
        for (int n = 0; n < count; n++) {
            double distance = Math.hypot(x.re[from + n] - 1, x.im[from + n] + 2);
            assertEquals(n == count / 2 ? 0 : distance * distance, powers[n], 1e-4);
            assertEquals(Math.max(x.re[n], x.im[n]), peak[n], 0);
        }
    }

    @Test
    void noiseFollowsTheGaussianCcdf() {
        Ccdf ccdf = Ccdf.of(Fixtures.noise(COUNT, 1), 0, COUNT);
        assertEquals(6.63, Ccdf.gaussianLevelDb(1e-2), 0.005);
        assertEquals(6.63, ccdf.levelDb(1e-2), 0.06);
        assertEquals(Math.exp(-1), ccdf.share(0), 0.004);
        assertEquals(Double.NaN, ccdf.levelDb(1e-6));
    }

    @Test
    void whiteNoiseFillsTheBandEvenly() {
        Spectrum spectrum = Welch.spectrum(Fixtures.noise(COUNT, 2), 0, COUNT, 256, 1e6);
        assertEquals(1, spectrum.power(new Band(0, 1e6)), 0.01);
        assertEquals(990e3, spectrum.occupied(0.99).orElseThrow().widthHz(), 1e3);
        assertEquals(
                0, spectrum.leakage(new Band(0, 200e3), 400e3).orElseThrow().aclrDb(), 0.1);
        assertTrue(spectrum.leakage(new Band(1, 200e3), 400e3).isEmpty());
    }

    @Test
    void tonesInTheNeighboursGiveTheirOwnRatios() {
        Samples x = Fixtures.tone(8192, 0.0313, 1);
        Arithmetic.addScaled(Fixtures.tone(8192, -0.1871, 1), 0, 0.01f, x, 0, 8192);
        Arithmetic.addScaled(Fixtures.tone(8192, 0.2502, 1), 0, 0.001f, x, 0, 8192);
        Spectrum spectrum = Welch.spectrum(x, 0, 8192, 1024, 1);
        Leakage leakage = spectrum.leakage(new Band(0.03, 0.2), 0.22).orElseThrow();
        assertEquals(40, leakage.lowerDb(), 0.01);
        assertEquals(60, leakage.upperDb(), 0.01);
        assertEquals(40, leakage.aclrDb(), 0.01);
        assertEquals(0.0313, spectrum.occupied(0.99).orElseThrow().centreHz(), 2e-4);
    }
}
