package lowcrest.coding.wavelet;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WaveletCoderTest {
    /** The answer to one symbol, in a run too long for it to wrap. */
    private static float[] row(WaveletMatrix matrix, int row) {
        int count = 2 * matrix.length();
        Samples symbols = new Samples(count);
        symbols.re[row] = (float) Math.sqrt(matrix.length());
        Samples chips = new Samples(count);
        new Spreader().spread(Spreading.of(matrix, 1), symbols, chips, count);
        return chips.re;
    }

    private static String signs(WaveletMatrix matrix) {
        return IntStream.range(0, matrix.rows())
                .mapToObj(n -> row(matrix, n))
                .map(row -> IntStream.range(0, matrix.length())
                        .mapToObj(n -> row[n] > 0 ? "+" : "-")
                        .collect(Collectors.joining()))
                .collect(Collectors.joining(" "));
    }

    @Test
    void theSignaturesAreWornellsTable1AndTheCodeIsFonsecasMatrix6() {
        assertEquals("+++-++-+ +++---+-", signs(WaveletMatrix.signatures(2, 8)));
        assertEquals("+++-++-+ +++---+-", signs(new WaveletMatrix(2, 8)));
        assertEquals(
                "+++++-+-++++-+-+ +++++-+-----+-+- ++--+--+++---++- ++--+--+--+++--+", signs(new WaveletMatrix(4, 16)));
    }

    /** Every matrix up to 32 rows and a genus of 64, with two of its rows. */
    @Property(seed = "1", tries = 300)
    void rowsAreFlatAndOrthogonalUnderAllTheirShifts(
            @ForAll @IntRange(min = 1, max = 5) int log2Rows,
            @ForAll @IntRange(max = 6) int log2Genus,
            @ForAll boolean mixed,
            @ForAll @IntRange(max = 31) int first,
            @ForAll @IntRange(max = 31) int second) {
        int rows = 1 << log2Rows;
        int length = rows << log2Genus;
        WaveletMatrix matrix = new WaveletMatrix(rows, length, mixed);
        float[] a = row(matrix, first % rows);
        for (int n = 0; n < a.length; n++) {
            assertEquals(n < length ? 1 : 0, Math.abs(a[n]), 1e-4);
        }
        for (int other : new int[] {first % rows, second % rows}) {
            float[] b = row(matrix, other);
            for (int shift = 0; shift < length; shift += rows) {
                double sum = 0;
                for (int n = 0; n < length; n++) {
                    sum += a[n + shift] * b[n];
                }
                assertEquals(shift == 0 && other == first % rows ? length : 0, sum, 0.01);
            }
        }
    }

    /** Worked from the paper's Tables II and III, with the tail wrapped round. */
    @ParameterizedTest
    @CsvSource({"1, 0 0 -4 -4 4 4 0 0", "2, -2 -2 2 -2 0 0 -4 4 2 2 2 -2 0 0 0 0"})
    void theEncoderAddsShiftedRows(int stride, String expected) {
        Spreading spreading = Spreading.of(new WaveletMatrix(2, 8), stride);
        Samples symbols = new Samples(8);
        Arithmetic.scale(
                new float[] {1, -1, -1, -1, 1, 1, -1, 1}, 0, (float) Math.sqrt(8.0 / stride), symbols.re, 0, 8);
        Samples chips = new Samples(8 * stride);
        new Spreader().spread(spreading, symbols, chips, chips.capacity());
        assertEquals(
                expected,
                IntStream.range(0, chips.capacity())
                        .mapToObj(n -> "" + Math.round(chips.re[n]))
                        .collect(Collectors.joining(" ")));
    }

    /** Runs may be shorter than a row, and need not be whole groups. */
    @Property(seed = "2", tries = 200)
    void everyDecoderUndoesTheEncoder(
            @ForAll @IntRange(min = 1, max = 2) int log2Rows,
            @ForAll @IntRange(min = 2, max = 6) int log2Genus,
            @ForAll @IntRange(max = 2) int log2Stride,
            @ForAll @IntRange(max = 600) int room,
            @ForAll WaveletCoder.Decoder decoder,
            @ForAll Modulation modulation) {
        Spreading spreading =
                Spreading.of(new WaveletMatrix(1 << log2Rows, 1 << (log2Rows + log2Genus)), 1 << log2Stride);
        int count = spreading.symbols(room);
        Samples sent = new Samples(count);
        modulation.decide(Fixtures.noise(count, room), 0, count, sent);
        SoftSymbols chips = new SoftSymbols(room);
        Arrays.fill(chips.snr, 1e7f);
        new WaveletCoder(32).encode(spreading, sent, chips.values, room);
        SoftSymbols heard = new SoftSymbols(count);
        new WaveletCoder(32).decode(spreading, decoder, modulation, chips, room, heard);
        Fixtures.assertClose(sent, heard.values, count, 1e-3f);
    }

    /** Four QPSK symbols put the levels −4 to 4 on a rail, with binomial chances. */
    @Test
    void theMapLevelIsTheBestOfAll() {
        double[] chances = {1, 4, 6, 4, 1};
        ChipPrior prior = new ChipPrior(4, Modulation.QPSK);
        double spacing = Math.sqrt(0.5);
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 2000; trial++) {
            float y = (float) (2 * random.nextGaussian());
            float snr = (float) Math.exp(2 * random.nextGaussian());
            int best = IntStream.range(0, 5)
                    .boxed()
                    .min(Comparator.comparingDouble(k ->
                            snr * Math.pow(y - (k - 2) * spacing, 2) - Math.log(chances[k])))
                    .orElseThrow();
            assertEquals((best - 2) * spacing, prior.likeliest(y, snr), 1e-6);
        }
    }

    @Test
    void aUserHearsNothingOfTheOthers() {
        WaveletMatrix matrix = WaveletMatrix.signatures(4, 64);
        Samples chips = new Samples(256);
        new Spreader().spread(new Spreading(matrix, 1, 2), Fixtures.noise(64, 1), chips, 256);
        Samples heard = new Samples(64);
        for (int user : new int[] {0, 1, 3}) {
            new Spreader().despread(new Spreading(matrix, 1, user), chips, 256, heard);
            assertArrayEquals(new float[64], heard.re, 1e-5f);
        }
    }
}
