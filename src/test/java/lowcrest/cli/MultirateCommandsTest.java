package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MultirateCommandsTest {
    @TempDir
    Path folder;

    /** The slowest fractal holds less than the usual piece of a file; the code's carrier has choices of its own to send. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "--waveform lapped:overlap=8",
                "--waveform spread-response:matrix=4x1024",
                "--waveform spread-signature:users=4,user=2",
                "--waveform fractal:scales=4",
                "--waveform slm-wht --code wcc:matrix=4x64,rate=1/2,decoder=map"
            })
    void aFileCrossesAFadingChannelAndReplays(String mode) throws IOException {
        byte[] bytes = Fixtures.bytes(2000, 1);
        Path file = Files.write(folder.resolve("in"), bytes);
        Path recording = folder.resolve("heard");
        Run.of(
                        "link {} -o {} --record {} --json --channel etu --doppler 70 --snr 20 " + mode,
                        file,
                        folder.resolve("out"),
                        recording)
                .done();
        Run.of("receive --radio {} -o {} --json", recording + ".sigmf-meta", folder.resolve("again"))
                .done();
        assertArrayEquals(bytes, Files.readAllBytes(folder.resolve("out")));
        assertArrayEquals(bytes, Files.readAllBytes(folder.resolve("again")));
    }

    /** The rates are those of an independent floating-point model, with a fade for each chip. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--code wcc:matrix=2x8,rate=1/2,decoder=map --ebn0 10 | 1.04e-2",
                "--code wcc:matrix=2x8,rate=0.5 --ebn0 10 | 4.53e-3",
                "--code wcc:matrix=4x16,rate=1/4,decoder=map --ebn0 10 | 4.3e-3",
                "--waveform spread-response:matrix=2x32 --esn0 10 | 2.41e-2",
                "--waveform spread-signature:users=2,matrix=2x512 --esn0 15 | 9.0e-2",
                "--waveform spread-signature:users=4,matrix=4x512 --esn0 15 | 0.130"
            })
    void errorRatesAreThoseOfTheModel(String options, double expected) throws IOException {
        JsonNode point = Run.of("ber --json --channel rayleigh --oversample 1 --threads 1 --max-bits 200k " + options)
                .done()
                .get("points")
                .get(0);
        assertEquals(1, point.get("ber").asDouble() / expected, 0.1);
    }

    @Test
    void withoutFadingTheUsersDoNotDisturbEachOther() throws IOException {
        JsonNode points = Run.of(
                        "ber --json --waveform spread-signature:users=8 --modulation 16qam --esn0 30 --max-bits 10k")
                .done()
                .get("points");
        assertEquals(0, points.get(0).get("errors").asLong());
    }

    @Test
    void theCodeGivesASingleCarrierThePeaksOfNoise() throws IOException {
        String command = "papr --json --waveform sc-fde --blocks 500";
        double plainDb = Run.of(command).done().at("/papr_db/1e-1").asDouble();
        double codedDb =
                Run.of(command + " --code wcc").done().at("/papr_db/1e-1").asDouble();
        assertTrue(codedDb > plainDb + 1.5, plainDb + " and " + codedDb);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--code wcc:matrix=3x9 | matrix must be",
                "--code wcc:rate=1/3 | rate must be",
                "--code wcc:decode=map | no setting 'decode'",
                "--code wcc --waveform slm-wht-wei | cannot run over",
                "--code wcc --waveform ofdm:loading=on | no loading=on",
                "--code wcc --waveform gmc --channel rayleigh | needs a prefix",
                "--waveform spread-signature:users=3,matrix=2x8 | for 2 users",
                "--waveform fractal:scales=6 | from 1 to 5",
                "--waveform lapped:overlap=3 | 2, 4 or 8"
            })
    void badSettingsAreNamed(String options, String cause) {
        Run.of("ber " + options).assertFails(2, cause);
    }

    @Test
    void aWaveformThatNeverAdaptsHasNoPlan() {
        Run.of("plan --waveform fractal").assertFails(2, "nothing to plan");
    }
}
