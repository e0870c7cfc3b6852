package lowcrest.coding;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ModulationTest {
    @ParameterizedTest
    @EnumSource(Modulation.class)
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
    @EnumSource(Modulation.class)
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
}
