package lowcrest.waveform.awpm;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.stream.Stream;
import lowcrest.Fixtures;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.waveform.PacketTree;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilterBankTest {
    private static final int M = 32;

    /** The DFT in subcarrier order, undone by its definition. */
    private static double[] chips(Samples spectrum) {
        double[] x = new double[M];
        for (int n = 0; n < M; n++) {
            double im = 0;
            for (int k = 0; k < M; k++) {
                double angle = 2 * Math.PI * (k - M / 2) * n / M;
                x[n] += (spectrum.re[k] * Math.cos(angle) - spectrum.im[k] * Math.sin(angle)) / Math.sqrt(M);
                im += (spectrum.re[k] * Math.sin(angle) + spectrum.im[k] * Math.cos(angle)) / Math.sqrt(M);
            }
            assertEquals(0, im, 1e-6);
        }
        return x;
    }

    /** Daubechies (1988), table 1. One split, and a unit symbol on the low-pass child, give the filter's own taps. */
    @ParameterizedTest
    @CsvSource({
        "1, 0.7071068 0.7071068",
        "2, 0.4829629 0.8365163 0.2241439 -0.1294095",
        "4, 0.2303778 0.7148466 0.6308808 -0.0279838 -0.1870348 0.0308414 0.0328830 -0.0105974"
    })
    void realFiltersHaveThePublishedTaps(int moments, String taps) {
        PacketTree tree = new PacketTree(M);
        tree.read(new byte[] {(byte) 0x80}, 0, 1);
        Samples spectrum = new Samples(M);
        Arrays.fill(spectrum.re, M / 2, M, (float) (1 / Math.sqrt(M / 2.0)));
        new FilterBank(new Basis(moments, true), M).join(tree, spectrum, 0, M);
        double[] expected =
                Stream.of(taps.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
        assertArrayEquals(Arrays.copyOf(expected, M), chips(spectrum), 1e-6);
    }

    @Property(seed = "1", tries = 60)
    void everyBankIsUnitaryOnEveryTree(
            @ForAll @IntRange(min = 1, max = 21) int wavelet, @ForAll boolean real, @ForAll long seed) {
        PacketTree tree = new PacketTree(M);
        byte[] splits = Fixtures.bytes(4, seed);
        splits[0] |= (byte) 0xC0;
        tree.read(splits, 0, 4);
        FilterBank bank = new FilterBank(new Basis(wavelet == 21 ? Basis.MEYER : wavelet, real), M);
        Samples x = Fixtures.noise(M, seed);
        Samples y = Fixtures.copy(x);
        bank.join(tree, y, 0, M);
        assertEquals(1, new Correlator().energy(y, 0, M) / new Correlator().energy(x, 0, M), 1e-5);
        bank.split(tree, y, 0, M);
        Fixtures.assertClose(x, y, M, 1e-5f);
    }
}
