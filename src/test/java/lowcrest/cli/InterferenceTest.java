package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("on-17")
class InterferenceTest {
    @TempDir
    Path folder;

    /** The second comes in long bursts. Its SNR lies between the mean's 10 dB and the gaps' 18, by how many frames' training they hit. */
    @ParameterizedTest
    @CsvSource({"'modes1.bin:format=cu8,rate=2M', 10, 3", "rtlsdr_868.625M_2M4_issue48.cu8, 14, 4"})
    void aFileArrivesThroughRealInterference(String recording, double snrDb, double withinDb) throws IOException {
        Fixtures.require(Files.isDirectory(ConvertCommandTest.REAL), "../shared/data");
        JsonNode result = link("--sir 10 --interference {}", ConvertCommandTest.REAL + "/" + recording);
        assertEquals(snrDb, result.get("snr_db").asDouble(), withinDb);
    }

    /** A tone as strong as all 128 subcarriers is 21 dB above one. The last lies 200 Hz from the receiver's DC. */
    @ParameterizedTest
    @CsvSource({"312.5k, 84, 1", "-602k, 25, 2", "-96.2k, 58, 3"})
    void aFileArrivesPastAToneAndTheFeedbackShowsIt(String offset, int subcarrier, int seed) throws IOException {
        Path page = folder.resolve("link.html");
        JsonNode result = link("--sir 0 --interference {} --seed {} --report {}", "tone:offset=" + offset, seed, page);
        JsonNode noiseDb = result.get("feedback_noise_db");
        assertEquals(21, noiseDb.get(subcarrier).asDouble(), 2.5);
        assertTrue(noiseDb.get(subcarrier + 20).asDouble() < -15, noiseDb.toString());
        assertTrue(result.get("goodput_bps").asDouble() > 3e6, result.toString());
        assertTrue(Files.readString(page).contains("as fed back"));
    }

    /** Random bytes are white and nearly Gaussian after the FFT, so they must do what white noise does. */
    @Test
    void recordedWhiteNoiseLosesFramesWhereWhiteNoiseDoes() throws IOException {
        Path noise = Files.write(folder.resolve("a:b.bin"), Fixtures.bytes(400_000, 1));
        JsonNode points = Run.of("per --snr 2,5.5 --frames 10 --json --noise {}", noise + ":format=cs8,rate=8M")
                .done()
                .get("points");
        assertEquals(10, points.get(0).get("lost").asInt());
        assertEquals(0, points.get(1).get("lost").asInt());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--sir 3 | add --interference",
                "--interference tone | --sir 10",
                "--sir 0 --interference tone:offset=2M | power=all",
                "--sir 0 --interference tone:offset=5M,power=all | half the sample rate",
                "--sir 0 --interference tone:ofset=1k | no setting 'ofset'",
                "--sir 0 --interference impulses:rate=1k,length=10 | must fit",
                "--sir 0 --interference DIR/r.bin | REC:format=",
                "--noise DIR/r.bin:format=cu8 | REC:rate=2.4M",
                "--noise DIR/r.bin:format=cu8,rate=80M | too short",
                "--noise DIR/r.bin:format=cu8,rate=500k,offset=2M | next to no power",
                "--noise DIR/flat.cu8:rate=8M | silence or DC",
                "--noise DIR/r.bin:format=cu8,rate=8M --force --csv DIR/r.bin | r.bin"
            })
    void badInputIsRefused(String options, String cause) throws IOException {
        Files.write(folder.resolve("r.bin"), Fixtures.bytes(20000, 1));
        Files.write(folder.resolve("flat.cu8"), new byte[20000]);
        Run.of("per --snr 9 --frames 1 " + options.replace("DIR", folder.toString()))
                .assertFails(2, cause);
    }

    private JsonNode link(String options, Object... values) throws IOException {
        Path sent = Files.write(folder.resolve("sent"), Fixtures.bytes(120_000, 1));
        Path copy = folder.resolve("copy");
        JsonNode result = Run.of("link " + sent + " -o " + copy + " --json " + options, values)
                .done();
        assertArrayEquals(Files.readAllBytes(sent), Files.readAllBytes(copy));
        return result;
    }
}
