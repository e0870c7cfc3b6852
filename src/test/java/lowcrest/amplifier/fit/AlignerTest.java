package lowcrest.amplifier.fit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.polynomial.Shape;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Captures of seeded lengths, oversamplings and carriers, against the fit of a pair that needs no aligning. */
@Tag("on-25")
class AlignerTest {
    private static final ModelChoice MODEL = ModelChoice.of(new Shape(5, 1, 3, 0, 0, 0));
    private static final double SNR_DB = 45;

    static IntStream seeds() {
        return IntStream.range(0, 24);
    }

    /** From 3.3 to 40 times oversampled, and off the centre for odd seeds. */
    private static Bench bench(SplittableRandom random, int leastSamples, int seed) {
        int period = (int) (leastSamples * Math.pow(8, random.nextDouble()));
        double oversample = 3.3 * Math.pow(12, random.nextDouble());
        double centre = seed % 2 == 0 ? 0 : random.nextDouble(-1, 1) * Math.min(0.15, 0.5 - 1.6 / oversample);
        return new Bench(period, oversample, centre, seed);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void oneClockShowsNoDriftAndNoOffset(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Bench bench = bench(random, 1200, seed);
        double delay = random.nextDouble(-200, 200);
        Pair pair = Aligner.align(bench.input(), bench.output(bench.period(), delay, 0, 0, SNR_DB));
        assertEquals(0, pair.clockPpm());
        assertEquals(0, pair.cyclesPerSample());
        assertEquals(List.of(), pair.gaps());
        assertTrue(pair.length() >= bench.period() - 128, "" + pair.length());
        // A short capture's NMSE depends on its noise, so the exact pair gets the same.
        long whole = Math.round(delay);
        Samples exact =
                Signals.slice(bench.output(bench.period(), (double) whole, 0, 0, SNR_DB), whole, bench.period());
        assertEquals(nmseDb(Pair.exact(bench.input(), exact)), nmseDb(pair), 1);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    @Tag("slow")
    void aSlipIsAGapAndNoDrift(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Bench bench = bench(random, 4000, seed);
        int count = bench.period() * (1 + seed % 3);
        int margin = Math.min(3200, count / 3);
        int at = random.nextInt(margin, count - margin - 500);
        int lost = new int[] {1, 1, -1, 1, 3, 40, 1, 500}[seed % 8];
        Pair pair = Aligner.align(bench.input(), Bench.slipped(bench.output(count, 0, 0, 0, SNR_DB), at, lost));
        assertEquals(0, pair.clockPpm());
        assertEquals(0, pair.cyclesPerSample());
        assertEquals(1, pair.gaps().size(), pair.gaps().toString());
        assertEquals(lost, pair.gaps().get(0).lostSamples());
        assertEquals(at, (double) pair.gaps().get(0).nearSample(), 100);
        assertAsGoodAsExact(bench, pair);
    }

    /** Too little lies beyond such a slip to align, so that part is cut off. */
    @ParameterizedTest
    @ValueSource(ints = {10, 100, 300, 5700, 5900, 5990})
    void aSlipNearAnEndSpoilsNothing(int at) {
        Bench bench = new Bench(6000, 4, 0, 1);
        Pair pair = Aligner.align(bench.input(), Bench.slipped(bench.output(6000, 0, 0, 0, SNR_DB), at, 1));
        assertEquals(0, pair.clockPpm());
        assertAsGoodAsExact(bench, pair);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    @Tag("slow")
    void realDriftIsFoundAlsoAcrossASlip(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Bench bench = bench(random, 4000, seed);
        double ppm = (seed % 4 < 2 ? 1 : -1) * random.nextDouble(10, 100);
        Samples y = bench.output(2 * bench.period(), 17.3, ppm, 1e-4 * ppm, SNR_DB);
        boolean slips = seed % 3 == 0;
        Pair pair = Aligner.align(bench.input(), slips ? Bench.slipped(y, bench.period() * 2 / 3, 1) : y);
        assertEquals(ppm, pair.clockPpm(), 3);
        assertEquals(1e-4 * ppm, pair.cyclesPerSample(), 1e-6);
        assertEquals(slips ? 1 : 0, pair.gaps().size());
        assertAsGoodAsExact(bench, pair);
    }

    @Test
    void aFewPartsInAMillionAreFoundInALongCapture() {
        Bench bench = new Bench(8000, 4, 0, 1);
        assertEquals(
                0.5,
                Aligner.align(bench.input(), bench.output(80_000, 0, 0.5, 0, 30))
                        .clockPpm(),
                0.05);
    }

    @Test
    void severalSlipsAreEachFound() {
        Bench bench = new Bench(6000, 5, 0, 1);
        Samples y = bench.output(48_000, 0, 0, 0, SNR_DB);
        for (int at = 40_000; at > 0; at -= 8000) {
            y = Bench.slipped(y, at, 1);
        }
        Pair pair = Aligner.align(bench.input(), y);
        assertEquals(0, pair.clockPpm());
        assertEquals(5, pair.gaps().size());
        assertAsGoodAsExact(bench, pair);
    }

    /** A DC that is far under the distortion, yet over the noise. */
    @Test
    void aSmallDcIsRemoved() {
        Bench bench = new Bench(8000, 10, 0, 1);
        Samples y = bench.output(8000, 0, 0, 0, SNR_DB);
        Arithmetic.affine(y, 0, 1, 0, 0, 1, 0.004f, 0, y, 0, 8000);
        assertAsGoodAsExact(bench, Aligner.align(bench.input(), y));
    }

    /** The margin is for which quarter holds the highest peaks, and for fits on a part of the samples. */
    private static void assertAsGoodAsExact(Bench bench, Pair pair) {
        double exactDb = nmseDb(Pair.exact(bench.input(), bench.output(bench.period(), 0, 0, 0, SNR_DB)));
        assertTrue(nmseDb(pair) < exactDb + 1.5, bench + ": " + nmseDb(pair) + " against " + exactDb);
    }

    private static double nmseDb(Pair pair) {
        return Fit.of(pair, MODEL, Conditions.UNKNOWN).nmseDb();
    }
}
