package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import lowcrest.Fixtures;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The manners' options, where no radio is needed. */
class MannersCommandTest {
    @TempDir
    Path folder;

    @BeforeEach
    void writeInput() throws IOException {
        Files.write(folder.resolve("in"), Fixtures.bytes(1000, 1));
    }

    private JsonNode send(String options) throws IOException {
        return Run.of(
                        "send {} --radio {} --json --rate 100k " + options,
                        folder.resolve("in"),
                        folder.resolve("sent.cf32"))
                .done();
    }

    @Test
    void aRecordingWithACallSignDeliversAndNamesIt() throws IOException {
        assertEquals(2, send("--callsign e5e").at("/manners/identifications").asInt());
        JsonNode heard = Run.of(
                        "receive --json --radio {} -o {} --rate 100k",
                        folder.resolve("sent.cf32"),
                        folder.resolve("out"))
                .done();
        assertEquals("[\"E5E\"]", heard.get("callsigns_heard").toString());
        assertEquals(
                0, heard.get("frames_foreign").asInt() + heard.get("frames_bad").asInt());
        assertEquals(-1, Files.mismatch(folder.resolve("in"), folder.resolve("out")));
    }

    /** Between them these have every character. */
    @ParameterizedTest
    @Tag("slow")
    @ValueSource(strings = {"ABCDEFGHIJKL", "MNOPQRSTUVWX", "YZ/012-3456", "789"})
    void anotherProgramReadsTheMorseAtBothEnds(String sign) throws Exception {
        send("--callsign " + sign);
        MorseJudge.Heard heard = MorseJudge.read(folder, "sent.cf32", 100_000);
        assertEquals(25e3 / 8, heard.toneHz(), 20);
        assertEquals(2, Collections.frequency(heard.words(), sign), heard.toString());
    }

    /** Hard keying would leave 0.5% of the power further than 500 Hz from the tone. */
    @Test
    @Tag("slow")
    void theMorseHasNoClicksAndTheFramesPowerBehindAnAmplifier() throws Exception {
        Python.require(folder, "numpy");
        JsonNode sent = send("--callsign e5e --pa rapp:p=2,sat=0.5 --aclr 40");
        String[] figures = Python.run(folder, """
                        import numpy as np
                        x = np.fromfile('sent.cf32', np.complex64)[-160000:]
                        y = x / (1 + abs(x / 0.5) ** 4) ** 0.25
                        power = abs(np.fft.fft(y)) ** 2
                        far = abs(np.fft.fftfreq(len(y), 1 / 100e3) - 3125) > 500
                        print(10 * np.log10(power[far].sum() / power.sum()), -20 * np.log10(abs(y).max() / 0.5))
                        """).strip().split(" ", -1);
        assertTrue(Double.parseDouble(figures[0]) < -55, figures[0]);
        assertEquals(sent.get("backoff_db").asDouble(), Double.parseDouble(figures[1]), 2);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "send {} --radio hackrf --callsign <b>|is not a call sign",
                "send {} --radio hackrf --duty-cycle 10|a tenth is written 10%",
                "send {} --radio hackrf --duty-cycle 1%:7200s|from 1 s to 3600 s",
                "send {} --radio - --duty-cycle 10%|is for a real radio",
                "send {} --radio hackrf --frequency 915M --feedback-frequency 935M --listen-before-talk|does not hear the carrier",
                "tunnel --radio hackrf --frequency 915M --receive-frequency 935M --listen-before-talk|does not hear the carrier",
                "receive --radio hackrf -o {} --callsign N0CALL|receive sends nothing",
                "link {} -o - --callsign N0CALL|is for real radios",
                "measure --tx-radio hackrf --frequency 915M --listen-before-talk|cannot be kept",
                "pa measure --tx-radio hackrf:1 --rx-radio hackrf:2 --frequency 915M --listen-before-talk|cannot be kept",
                "play {} --format cs8 --rate 8M --radio hackrf --frequency 915M --listen-before-talk|cannot be kept"
            })
    void whatCannotBeKeptIsRefusedInOneLine(String command, String cause) {
        Run.of(command, folder.resolve("in")).assertFails(2, cause);
    }
}
