package lowcrest.coding;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ModulationTest {
    @ParameterizedTest
    @EnumSource(names = "PSK8", mode = EnumSource.Mode.EXCLUDE)
    void pointsAreGrayCodedWithUnitEnergy(Modulation modulation) {
        List<Integer> labels = IntStream.range(0, 1 << modulation.bitsPerRail())
                .boxed()
                .sorted(Comparator.comparingDouble(modulation::level))
                .toList();
        for (int n = 1; n < labels.size(); n++) {
            assertEquals(1, Integer.bitCount(labels.get(n) ^ labels.get(n - 1)));
            assertEquals(
                    2 * modulation.unit(), modulation.level(labels.get(n)) - modulation.level(labels.get(n - 1)), 1e-6);
        }
        double railEnergy = labels.stream()
                .mapToDouble(label -> Math.pow(modulation.level(label), 2))
                .average()
                .orElseThrow();
        assertEquals(1, railEnergy * modulation.rails(), 1e-6);
    }

    /** 37 symbols take both the vector kernel and its scalar tail. */
    @ParameterizedTest
    @EnumSource(names = "PSK8", mode = EnumSource.Mode.EXCLUDE)
    void softBitsAndDecisionsNameTheNearestPoint(Modulation modulation) {
        int count = 37;
        SoftSymbols symbols = new SoftSymbols(count);
        Fixtures.noise(count, 4).copyTo(0, symbols.values, 0, count);
        Arrays.fill(symbols.snr, 3);
        float[] soft = new float[count * modulation.bits()];
        Demapper.demap(modulation, symbols, count, soft, count, 0);
        byte[] bits = new byte[soft.length];
        for (int n = 0; n < soft.length; n++) {
            bits[n] = (byte) (soft[n] < 0 ? 1 : 0);
        }
        Samples mapped = new Samples(count);
        Samples decided = new Samples(count);
        Mapper.map(modulation, bits, count, 0, count, mapped);
        Demapper.decide(modulation, symbols.values, 0, count, decided);
        Fixtures.assertClose(mapped, decided, count, 1e-6f);
        for (int n = 0; n < count; n++) {
            float y = symbols.values.re[n];
            double nearest = IntStream.range(0, 1 << modulation.bitsPerRail())
                    .mapToDouble(label -> Math.abs(y - modulation.level(label)))
                    .min()
                    .orElseThrow();
            assertEquals(nearest, Math.abs(y - mapped.re[n]), 1e-6);
            if (modulation.bitsPerRail() == 1) {
                assertEquals(
                        3 * (Math.pow(y + modulation.unit(), 2) - Math.pow(y - modulation.unit(), 2)), soft[n], 1e-4);
            }
        }
    }

    @Test
    void eightPskIsGrayCodedAndItsSoftBitsAreThoseOfASearch() {
        int count = 200;
        SoftSymbols symbols = new SoftSymbols(count);
        Fixtures.noise(count, 4).copyTo(0, symbols.values, 0, count);
        Arrays.fill(symbols.snr, 3);
        float[] soft = new float[3 * count];
        Samples decided = new Samples(count);
        Modulation.PSK8.demap(symbols, count, soft, count, 0);
        Modulation.PSK8.decide(symbols.values, 0, count, decided);
        int[] labelsByAngle = {0, 1, 5, 4, 6, 7, 3, 2};
        Samples point = new Samples(1);
        for (int n = 0; n < count; n++) {
            double[][] least = {{99, 99}, {99, 99}, {99, 99}};
            for (int step = 0; step < 8; step++) {
                int label = labelsByAngle[step];
                byte[] bits = {(byte) (label >> 2), (byte) (label >> 1 & 1), (byte) (label & 1)};
                Modulation.PSK8.map(bits, 1, 0, 1, point);
                assertEquals(Math.cos((2 * step + 1) * Math.PI / 8), point.re[0], 1e-6);
                assertEquals(Math.sin((2 * step + 1) * Math.PI / 8), point.im[0], 1e-6);
                for (int bit = 0; bit < 3; bit++) {
                    least[bit][bits[bit]] = Math.min(least[bit][bits[bit]], distance(symbols.values, n, point, 0));
                }
            }
            for (int bit = 0; bit < 3; bit++) {
                assertEquals(3 * (least[bit][1] - least[bit][0]), soft[bit * count + n], 1e-4);
            }
            assertEquals(Math.min(least[0][0], least[0][1]), distance(symbols.values, n, decided, n), 1e-5);
        }
    }

    private static double distance(Samples a, int i, Samples b, int j) {
        return Math.pow(a.re[i] - b.re[j], 2) + Math.pow(a.im[i] - b.im[j], 2);
    }
}
