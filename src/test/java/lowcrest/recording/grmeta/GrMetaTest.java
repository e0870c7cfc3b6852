package lowcrest.recording.grmeta;

import static lowcrest.recording.Recordings.assertRefused;
import static lowcrest.recording.Recordings.read;
import static lowcrest.recording.Recordings.saved;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import lowcrest.recording.Capture;
import lowcrest.recording.Recordings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * GNU Radio 3.10.5 wrote the two recordings: 100 samples of 0.25·e^(j2πn/10), at most 30 to a segment. Tags give the time and 915 MHz
 * at sample 0, a vector at 10, a time that is 1000 samples late at 50, and 916 MHz at 70.
 */
class GrMetaTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"gr-segments.dat", "gr-detached.dat", "gr-detached.dat.hdr"})
    void segmentsJoinAndOnlyTheRadiosTimesShowGaps(String name) throws IOException {
        Recordings.Read read = read(Recordings.SAVED.resolve(name), Recordings.options("cf32", ""));
        assertEquals(100, read.samples().capacity());
        for (int n = 0; n < 100; n++) {
            assertEquals(0.25 * Math.cos(0.2 * Math.PI * n), read.samples().re[n], 1e-7);
            assertEquals(0.25 * Math.sin(0.2 * Math.PI * n), read.samples().im[n], 1e-7);
        }
        assertEquals(2e6, read.metadata().sampleRateHz().orElseThrow());
        assertEquals(
                List.of(
                        Capture.whole(OptionalDouble.of(915e6)),
                        new Capture(50, OptionalDouble.of(915e6), OptionalLong.of(1050), Map.of()),
                        new Capture(70, OptionalDouble.of(916e6), OptionalLong.of(1070), Map.of())),
                read.metadata().captures());
    }

    @Test
    void aSegmentThatWasNeverClosedRunsToTheEnd() throws IOException {
        byte[] file = saved("grmeta.dat");
        int size = new String(file, StandardCharsets.ISO_8859_1).indexOf("bytes") + 6;
        Arrays.fill(file, size, size + 8, (byte) 0);
        assertEquals(
                8000,
                read(Files.write(folder.resolve("a"), file))
                        .warning("stopped short")
                        .samples()
                        .capacity());
    }

    @Test
    void headersAloneAreRefused() throws IOException {
        assertRefused(Files.write(folder.resolve("a.hdr"), saved("gr-detached.dat.hdr")), "", "headers alone");
    }
}
