package lowcrest.recording;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import lowcrest.dsp.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConversionTest {
    private static final int EDGE = 80;

    private static SampleSource tone(long length, double cyclesPerSample) {
        long[] position = {0};
        return (out, at, count) -> {
            int done = 0;
            for (; done < count && position[0] < length; done++) {
                double angle = 2 * Math.PI * cyclesPerSample * (double) position[0]++;
                out.re[at + done] = (float) Math.cos(angle);
                out.im[at + done] = (float) Math.sin(angle);
            }
            return done;
        };
    }

    /** The worst distance from the ideal output, in dB. Any delay, ripple, image or alias shows in it. */
    private static double errorDb(double inHz, double outHz, double shiftHz, double toneHz, double amplitude)
            throws IOException {
        int skip = 37;
        double lowerHz = Math.min(inHz, outHz);
        long inputs = (long) Math.max(inHz > outHz ? 40_000 : 0, 5 * EDGE * inHz / lowerHz);
        int expected = (int) Math.ceil((double) inputs * outHz / inHz);
        SampleSource source =
                new Conversion(skip, inputs, inHz, outHz, shiftHz, 1).apply(tone(inputs + 99, toneHz / inHz));
        Samples out = new Samples(expected + 1000);
        int count = 0;
        for (int length = 1; length > 0; count += length) {
            length = source.read(out, count, 777);
        }
        assertEquals(expected, count);
        int edge = (int) (EDGE * outHz / lowerHz);
        double worst = 0;
        for (int n = edge; n < count - edge; n++) {
            double angle = 2 * Math.PI * (toneHz * skip / inHz + (toneHz + shiftHz) * n / outHz);
            worst = Math.max(
                    worst,
                    Math.hypot(out.re[n] - amplitude * Math.cos(angle), out.im[n] - amplitude * Math.sin(angle)));
        }
        return 20 * Math.log10(worst);
    }

    @ParameterizedTest
    @CsvSource({
        "8, 8, 1.3",
        "8, 2, -3",
        "20, 8, 0",
        "2.4, 8, 2.5",
        "1, 1.0000317, 0",
        "3.14159, 1, 0.2",
        "1, 100, 0",
        "1000, 1, 0"
    })
    void aToneInTheBandComesOutAsTheoryHasIt(double inHz, double outHz, double shiftHz) throws IOException {
        for (double share : new double[] {-0.45, 0.01, 0.3, 0.45}) {
            double toneHz = share * Math.min(inHz, outHz) - (outHz > inHz ? 0 : shiftHz);
            double errorDb = errorDb(inHz, outHz, shiftHz, toneHz, 1);
            assertTrue(errorDb < -95, errorDb + " dB at " + share);
        }
    }

    @ParameterizedTest
    @CsvSource({"8, 2", "20, 8", "3.14159, 1", "50, 1", "200, 1"})
    void aToneOutsideItDoesNotFoldIn(double inHz, double outHz) throws IOException {
        for (double share : new double[] {0.5, -0.502, 0.505, 0.51, 0.7, -1.02, 1.24, 0.49 * inHz / outHz}) {
            double errorDb = errorDb(inHz, outHz, 0, share * outHz, 0);
            assertTrue(errorDb < -100, errorDb + " dB at " + share);
        }
    }

    @Test
    void capturesAndAnnotationsStillPointAtTheirSignals() {
        OptionalDouble centre = OptionalDouble.of(5000);
        Metadata old = new Metadata(
                OptionalDouble.of(1000),
                List.of(
                        new Capture(0, centre, OptionalLong.empty(), Map.of("core:datetime", "2020-01-01T00:00:00Z")),
                        new Capture(900, centre, OptionalLong.of(940), Map.of()),
                        new Capture(5000, centre, OptionalLong.of(6000), Map.of())),
                List.of(
                        note(0, 500, 5200),
                        note(400, 200, 5200),
                        note(700, 40, 4600),
                        note(1400, 400, 5250),
                        note(1500, 9, 5200)),
                Map.of("core:author", "A"));
        OptionalDouble moved = OptionalDouble.of(5200);
        assertEquals(
                new Metadata(
                        OptionalDouble.of(250),
                        List.of(
                                new Capture(
                                        0,
                                        moved,
                                        OptionalLong.of(125),
                                        Map.of("core:datetime", "2020-01-01T00:00:00.500Z")),
                                new Capture(100, moved, OptionalLong.of(235), Map.of())),
                        List.of(note(0, 25, 5200), note(225, 25, 5250)),
                        old.other()),
                new Conversion(500, 1000, 1000, 250, -200, 1).apply(old, 250));
    }

    private static Annotation note(long start, long count, double hz) {
        return new Annotation(
                start, OptionalLong.of(count), Optional.of(new Annotation.Band(hz - 10, hz + 10)), Map.of());
    }
}
