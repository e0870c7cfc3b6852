package lowcrest.waveform.wht;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.Hadamard;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PeakSearchTest {
    private static final int M = 32;

    /** Straight from the definition, with a DFT by its sum. */
    private static double paprDb(Samples symbols, Permute permute, int f, int g, int oversample) {
        Samples spread = new Samples(M);
        new HadamardSet(M).spread(permute, f, symbols.re, spread.re);
        new HadamardSet(M).spread(permute, g, symbols.im, spread.im);
        double peak = 0;
        for (int n = 0; n < M * oversample; n++) {
            double re = 0;
            double im = 0;
            for (int k = 0; k < M; k++) {
                double angle = 2 * Math.PI * (k - M / 2) * n / (M * oversample);
                re += spread.re[k] * Math.cos(angle) - spread.im[k] * Math.sin(angle);
                im += spread.re[k] * Math.sin(angle) + spread.im[k] * Math.cos(angle);
            }
            peak = Math.max(peak, re * re + im * im);
        }
        return Decibels.ofPower(peak / new Correlator().energy(symbols, 0, M));
    }

    @Property(seed = "1", tries = 60)
    void itTakesTheFirstUnderTheLimitOrElseTheLowest(
            @ForAll long seed,
            @ForAll Permute permute,
            @ForAll boolean pairs,
            @ForAll boolean oversampled,
            @ForAll @IntRange(min = 3, max = 7) int limit) {
        int oversample = oversampled ? 4 : 1;
        double limitDb = limit == 3 ? 0 : limit;
        Samples symbols = Fixtures.noise(M, seed);
        List<Double> paprsDb = IntStream.range(0, pairs ? 9 : 3)
                .mapToObj(n -> paprDb(symbols, permute, pairs ? n / 3 : n, n % 3, oversample))
                .toList();
        OptionalInt first = IntStream.range(0, paprsDb.size())
                .filter(n -> paprsDb.get(n) < limitDb)
                .findFirst();
        PeakSearch search = new PeakSearch(M, new Selection(3, permute, oversample, limitDb), pairs);
        assertEquals(first.orElse(paprsDb.indexOf(Collections.min(paprsDb))), search.choose(symbols));
        assertEquals(first.orElse(paprsDb.size() - 1) + 1, search.tries());
    }

    /** The generator's first values are 48271, 182605794 and 1291394886, which modulo 4, 3 and 2 are 3, 0 and 0. */
    @Test
    void thePermutationsAreTheDocumentedOnes() {
        float[] x = {10, 11, 12, 13};
        Hadamard.transform(x, 4);
        new HadamardSet(4).spread(Permute.ROWS, 0, x, x);
        assertArrayEquals(new float[] {11, 12, 10, 13}, x);
    }
}
