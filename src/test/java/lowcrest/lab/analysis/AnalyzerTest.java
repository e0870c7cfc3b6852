package lowcrest.lab.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Fir;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.recording.Datatype;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AnalyzerTest {
    private static final int COUNT = 200_000;
    private static final int LONG = 2 * SampleStretch.CAPACITY + 50_000;
    private static final OptionalDouble FOUND = OptionalDouble.empty();

    private static Analysis analyze(Samples x, Datatype type, OptionalDouble thresholdDbfs, OptionalInt gap)
            throws IOException {
        int[] position = {0};
        return new Analyzer(new Analyzer.Settings(thresholdDbfs, gap, OptionalInt.empty(), 1000, false), type, 1)
                .analyze((out, at, count) -> {
                    int length = Math.min(count, x.capacity() - position[0]);
                    x.copyTo(position[0], out, at, length);
                    position[0] += length;
                    return length;
                });
    }

    private static Analysis analyze(Samples x) throws IOException {
        return analyze(x, Datatype.CF32, FOUND, OptionalInt.empty());
    }

    private static Samples noise(int count, double dbfs) {
        Samples x = new Samples(count);
        new GaussianNoise(1).add(x, 0, count, Decibels.toPower(dbfs));
        return x;
    }

    private static void addTone(Samples x, int from, int count, double cyclesPerSample) {
        Arithmetic.addScaled(Fixtures.tone(count, cyclesPerSample, 1), 0, 1, x, from, count);
    }

    /** Each burst's first sample and the one after its last. */
    private static List<Long> edges(Analysis analysis) {
        return analysis.bursts().listed().stream()
                .flatMap(burst -> List.of(burst.start(), burst.start() + burst.samples()).stream())
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"-10, 0, 30", "-20, 0, 8", "-40, 0, 2", "-30, 3, 4", "-Infinity, 0, 0"})
    void gaussianBurstsAreFoundOverAnyFloorAndOffset(double floorDbfs, float dc, int slack) throws IOException {
        Samples x = noise(COUNT, floorDbfs);
        GaussianNoise signal = new GaussianNoise(2);
        for (int n = 0; n < 40; n++) {
            signal.add(x, 5000 * n + 1003, 2000, 1);
        }
        Arithmetic.affine(x, 0, 1, 0, 0, 1, dc, -dc, x, 0, COUNT);
        Analysis analysis = analyze(x);
        assertEquals(40, analysis.bursts().count());
        for (int n = 0; n < 80; n++) {
            assertEquals(
                    5000 * (n / 2) + 1003 + 2000 * (n % 2),
                    (double) edges(analysis).get(n),
                    slack);
        }
        assertEquals(
                floorDbfs,
                Decibels.ofPower(analysis.bursts().rule().orElseThrow().floor()),
                0.5);
        double rest = Decibels.toPower(floorDbfs) + 2 * dc * dc;
        assertEquals(
                Decibels.ofPower(1 + rest), analysis.bursts().ccdf().power().powerDbfs(), 0.05);
        assertEquals(Decibels.ofPower(0.4 + rest), analysis.power().powerDbfs(), 0.05);
        assertEquals(-dc, analysis.dc().q(), 0.01);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 0.125, 0.005})
    void theFadesOfAContinuousSignalAreNoGaps(double cutoff) throws IOException {
        Samples x = new Samples(COUNT);
        Fir.filter(Fixtures.noise(COUNT + 400, 3), 0, Windows.lowPass(401, 200, 200, cutoff, 6), x, 0, COUNT);
        Analysis analysis = analyze(x);
        assertTrue(analysis.bursts().rule().isEmpty());
        assertEquals(List.of(0L, (long) COUNT), edges(analysis));
    }

    @Test
    void aKeyedCarrierAtTheCentreIsNotTakenForDc() throws IOException {
        Samples x = noise(10_000, -30);
        Arithmetic.affine(x, 1000, 1, 0, 0, 1, 1, 0, x, 1000, 8000);
        assertEquals(List.of(1000L, 9000L), edges(analyze(x)));
    }

    @Test
    void leadingZerosAreNotTheFloor() throws IOException {
        Samples x = noise(COUNT, -30);
        x.clear(0, 4096);
        addTone(x, 50_000, 700, 0.1);
        assertEquals(List.of(50_000L, 50_700L), edges(analyze(x)));
    }

    @Test
    void theGapDecidesWhetherPulsesAreOneBurst() throws IOException {
        Samples x = noise(COUNT, -30);
        List.of(1000, 1002, 1007, 1009, 1500).forEach(at -> addTone(x, at, 1, 0));
        assertEquals(List.of(1000L, 1010L, 1500L, 1501L), edges(analyze(x)));
        assertEquals(
                5, analyze(x, Datatype.CF32, FOUND, OptionalInt.of(1)).bursts().count());
        assertEquals(
                2,
                analyze(x, Datatype.CF32, FOUND, OptionalInt.of(490)).bursts().count());
        assertEquals(List.of(1000L, 1501L), edges(analyze(x, Datatype.CF32, FOUND, OptionalInt.of(491))));
        assertEquals(
                0,
                analyze(x, Datatype.CF32, OptionalDouble.of(3), OptionalInt.of(1))
                        .bursts()
                        .count());
    }

    /** The floor is unknown for the first stretch, which then proves to have been noise. */
    @Test
    void aLateShortBurstIsFoundAndStaysVisible() throws IOException {
        Samples x = noise(LONG, -30);
        int start = 2 * SampleStretch.CAPACITY - 200;
        addTone(x, start, 600, 0.25);
        Analysis analysis = analyze(x);
        assertEquals(List.of((long) start, start + 600L), edges(analysis));
        assertEquals(600, analysis.bursts().ccdf().power().samples());
        Spectrum.Band band =
                analysis.bursts().spectrum().orElseThrow().occupied(0.9).orElseThrow();
        assertEquals(0.25, band.lowerHz(), 0.01);

        Spectrogram cells = analysis.spectrogram();
        int row = cells.rows() * 3 / 4;
        int column = (int) ((start + 300 - cells.firstSample()) / cells.columnSamples());
        assertTrue(cells.columns() <= 1024 && cells.power(column, row) > 1000 * cells.power(column - 3, row));
        Envelope envelope = analysis.envelope();
        assertEquals(
                0, envelope.column((int) (start / envelope.columnSamples())).peakDbfs(), 1);
        assertEquals(
                LONG,
                IntStream.range(0, envelope.columns())
                        .mapToLong(n -> envelope.column(n).samples())
                        .sum());
    }

    @Test
    void aSignalThatWasOnFromTheStartIsTheFirstBurst() throws IOException {
        Samples x = noise(LONG, -30);
        addTone(x, 0, 3_000_000, 0.1);
        assertEquals(List.of(0L, 3_000_000L), edges(analyze(x)));
    }

    /** The period shares no factor with a stretch. */
    @Test
    void burstsBeyondTheListAreStillCountedAcrossStretches() throws IOException {
        Samples x = new Samples(LONG);
        for (int n = 0; n < LONG; n++) {
            x.im[n] = n % 43 < 3 ? 1 : 0;
        }
        Analysis.Bursts bursts = analyze(x).bursts();
        assertEquals((LONG + 42) / 43, bursts.count());
        assertEquals(3 * bursts.count(), bursts.ccdf().power().samples());
        assertEquals(1000, bursts.listed().size());
    }

    @Test
    void aFloorThatRisesOverTheThresholdIsNoticed() throws IOException {
        Samples x = noise(LONG, -30);
        for (int at = 0; at < LONG - 1000; at += 100_000) {
            addTone(x, at, 1000, 0.1);
        }
        assertTrue(analyze(x).bursts().floorRoseBy().isEmpty());
        Arithmetic.scale(x, 0, 0.1f, x, 0, SampleStretch.CAPACITY);
        assertTrue(analyze(x).bursts().floorRoseBy().isPresent());
    }

    @Test
    void invalidSamplesAreCountedAndInNoFigure() throws IOException {
        Samples x = Fixtures.tone(COUNT, 0.1, 0.5);
        x.re[777] = Float.NaN;
        x.im[90_000] = Float.NEGATIVE_INFINITY;
        x.im[90_001] = 1e30f;
        Analysis analysis = analyze(x);
        assertEquals(new Analysis.Invalid(1, 1, 1, 777), analysis.invalid());
        assertEquals(COUNT - 3, analysis.bursts().ccdf().power().samples());
        assertEquals(0.25, analysis.power().meanPower(), 1e-6);
        assertEquals(0, analysis.dc().power(), 1e-9);
        Spectrum spectrum = analysis.spectrum().orElseThrow();
        assertEquals(0.25, spectrum.power(new Spectrum.Band(0.1, 0.1)), 1e-5);
        assertEquals(0, spectrum.power(new Spectrum.Band(-0.25, 0.4)), 1e-11, "no splatter from the holes");
    }

    @Test
    void clippingIsAtTheFormatsLimitsOrAFlatTopInsideThem() throws IOException {
        Samples x = noise(COUNT, -6);
        assertEquals(0, analyze(x).clipping().samples() + analyze(x).clipping().flatValues());
        Arithmetic.quantise(x, COUNT, 1f / 2048);
        Arithmetic.scale(x, 0, 1f / 16, x, 0, COUNT);
        Analysis.ClipSigns twelveBits =
                analyze(x, Datatype.CS16, FOUND, OptionalInt.empty()).clipping();
        double shareOfValues = 0.00477; // 2·Q(1/σ), with σ² = 10^−0.6 / 2
        assertEquals(0, twelveBits.samples());
        assertEquals(2 * COUNT * shareOfValues, (double) twelveBits.flatValues(), 150);
        assertEquals(2047.5, 32768 * twelveBits.flatLevel(), 0.5);

        Arithmetic.scale(x, 0, 16, x, 0, COUNT);
        Arithmetic.quantise(x, COUNT, 1f / 128);
        Analysis.ClipSigns eightBits =
                analyze(x, Datatype.CS8, FOUND, OptionalInt.empty()).clipping();
        assertEquals(
                IntStream.range(0, COUNT)
                        .filter(n -> Math.max(x.re[n], x.im[n]) == 127f / 128 || Math.min(x.re[n], x.im[n]) == -1)
                        .count(),
                eightBits.samples());
        assertEquals(0, eightBits.flatValues());
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.25, 0.125, 0.01, 0.001, 0.0123})
    void aToneHasNoFlatTops(double cyclesPerSample) throws IOException {
        assertEquals(
                0, analyze(Fixtures.tone(COUNT, cyclesPerSample, 2)).clipping().flatValues());
    }
}
