package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.Fixtures;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.recording.Recordings;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("on-17")
class NarrowChannelTest {
    @TempDir
    Path folder;

    /** The crystals are 40 ppm apart, which is up to six bandwidths. */
    @ParameterizedTest
    @CsvSource({
        "6250, 915e6, 40, 1",
        "12500, 433e6, -40, 2",
        "12500, 915e6, 40, 2",
        "25000, 915e6, -40, 2",
        "200000, 5.8e9, 40, 2"
    })
    void aFileArrivesWhereverTheCrystalsPutIt(int widthHz, double carrierHz, int ppm, double bitsPerHz)
            throws IOException {
        Path in = Files.write(folder.resolve("in"), Fixtures.bytes(20_000, 1));
        JsonNode result = Run.of(
                        "link {} -o {} --json --waveform ofdm --width {} --frequency {} --ppm {}",
                        in,
                        folder.resolve("out"),
                        widthHz,
                        carrierHz,
                        ppm)
                .done();
        assertEquals(-1, Files.mismatch(in, folder.resolve("out")));
        assertEquals(1e-6 * ppm * carrierHz, result.get("cfo_hz").asDouble(), 5);
        assertTrue(result.get("goodput_bps").asDouble() >= bitsPerHz * widthHz, result.toString());
    }

    @Test
    void aRecordingHasTheWidthThatWasAskedFor() throws IOException {
        Path sent = folder.resolve("sent");
        Run.of("send captures/message.txt --json --radio {} --width 12.5k --frequency 433M", sent)
                .done();
        Samples x = Recordings.read(sent).samples();
        JsonNode heard = Run.of("receive --json --radio {} -o {}", sent, folder.resolve("out"))
                .done();
        double cycles = 12_500 / heard.get("sample_rate_hz").asDouble();
        // A flat spectrum of this width has the autocorrelation sinc(width × lag).
        Correlator sums = new Correlator();
        int lag = (int) Math.round(0.5 / cycles);
        int count = x.capacity() - lag;
        assertEquals(2 / Math.PI, sums.correlate(x, lag, x, 0, count).magnitude() / sums.energy(x, 0, count), 0.03);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--width 6k | from 6.25 kHz",
                "--width 25k --rate 1M | give one of them",
                "--width 25k --profile narrow | --profile",
                "--training-spacing 7 | power of two"
            })
    void badOptionsAreNamed(String options, String cause) {
        Run.of("link captures/message.txt -o {} " + options, folder.resolve("out"))
                .assertFails(2, cause);
    }
}
