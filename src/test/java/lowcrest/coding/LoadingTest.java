package lowcrest.coding;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.coding.bits.BigEndian;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LoadingTest {
    private static final int M = 128;

    /** 4 groups; r = 2; level 5; then the steps +1, −2 and −4, numbered 2, 3 and 7. */
    @Test
    void itIsWrittenAsDocumented() {
        Loading loading = new Loading(M);
        loading.set(new int[] {5, 6, 4, 0}, 4);
        byte[] bytes = new byte[LoadingFormat.bytes(loading)];
        new LoadingFormat().write(loading, bytes);

        String bits = IntStream.range(0, 8 * bytes.length)
                .mapToObj(n -> "" + BigEndian.bit(bytes, n))
                .collect(Collectors.joining());
        assertEquals("010 10 00101 010 011 1011 0000".replace(" ", ""), bits);
        assertEquals(
                List.of(4, 4, 2, 0),
                IntStream.range(0, 4).mapToObj(g -> loading.bitsOn(32 * g)).toList());
        assertEquals(-4.5, Decibels.ofPower(loading.powerOn(64) / loading.powerOn(0)), 1e-9);
    }

    @Property(seed = "1", tries = 300)
    void itComesBackWholeAndNotFromFewerBytes(@ForAll long seed, @ForAll @IntRange(max = 7) int logGroups) {
        Loading loading = random(seed, 1 << logGroups);
        byte[] bytes = Fixtures.bytes(200, seed);
        int length = LoadingFormat.bytes(loading);
        new LoadingFormat().write(loading, bytes);

        Loading read = new Loading(M);
        assertEquals(0, new LoadingFormat().read(bytes, length - 1, read));
        assertEquals(length, new LoadingFormat().read(bytes, bytes.length, read));
        for (int k = 0; k < M; k++) {
            assertEquals(loading.bitsOn(k), read.bitsOn(k));
            assertEquals(loading.powerOn(k), read.powerOn(k));
        }
    }

    @Property(seed = "1", tries = 2000)
    void anyBytesAreRefusedOrHaveUnitPower(@ForAll long seed, @ForAll @IntRange(max = 12) int length) {
        Loading loading = new Loading(32);
        int taken = new LoadingFormat().read(Fixtures.bytes(length, seed), length, loading);

        assertTrue(taken <= length);
        if (taken > 0) {
            assertEquals(
                    32, IntStream.range(0, 32).mapToDouble(loading::powerOn).sum(), 1e-9);
        }
    }

    /** A run is mapped and demapped in pieces, as a frame's segments are. */
    @Property(seed = "1", tries = 40)
    void everyBitHasItsPlaceAndThePowerIsOne(@ForAll long seed) {
        Loading loading = random(seed, 32);
        int total = 60 * M;
        byte[] bits = Fixtures.bytes(loading.bits(total), seed);
        for (int n = 0; n < bits.length; n++) {
            bits[n] &= 1;
        }
        float[] soft = new float[bits.length];
        SoftSymbols symbols = new SoftSymbols(total);
        Arrays.fill(symbols.snr, 1);
        Samples points = new Samples(total);
        double energy = 0;
        for (int first = 0; first < total; first += 20 * M) {
            loading.map(bits, total, first, 20 * M, symbols.values);
            energy += new Correlator().energy(symbols.values, 0, 20 * M);
            loading.decide(symbols.values, 0, 20 * M, points);
            Fixtures.assertClose(symbols.values, points, 20 * M, 1e-5f);
            loading.demap(symbols, 20 * M, soft, total, first);
        }

        assertEquals(1, energy / total, 0.05);
        for (int n = 0; n < bits.length; n++) {
            assertTrue(bits[n] == 0 ? soft[n] > 0 : soft[n] < 0, "bit " + n);
        }
    }

    private static Loading random(long seed, int groups) {
        int[] levels = new SplittableRandom(seed)
                .ints(groups, 0, Loading.MAX_LEVEL + 1)
                .toArray();
        levels[0] |= 1;
        Loading loading = new Loading(M);
        loading.set(levels, groups);
        return loading;
    }
}
