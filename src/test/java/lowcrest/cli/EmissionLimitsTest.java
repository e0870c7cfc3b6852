package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import lowcrest.Fixtures;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What leaves the amplifier is what the commands say, and within the limit. */
@Tag("on-25")
class EmissionLimitsTest {
    @TempDir
    Path folder;

    private Path in;

    @BeforeEach
    void writeInput() throws IOException {
        in = Files.write(folder.resolve("in"), Fixtures.bytes(4000, 1));
    }

    /** Each waveform, modulation, limit and smoothness comes at least twice. */
    @ParameterizedTest
    @CsvSource({
        "ofdm,     16qam,  40, 2, 0,  cf32, 1",
        "ofdm,     256qam, 45, 1, 0,  cf32, 0",
        "sc-fde,   bpsk,   35, 3, 0,  cs8,  1",
        "sc-fde,   64qam,  40, 1, 0,  cf32, 1",
        "wht,      qpsk,   45, 2, 0,  cf32, 1",
        "wht,      64qam,  35, 3, 0,  cf32, 0",
        "awpm,     256qam, 35, 2, 0,  cs8,  1",
        "awpm,     bpsk,   45, 3, 0,  cf32, 1",
        "slm-dwht, 16qam,  35, 1, 0,  cs8,  0",
        "slm-dwht, qpsk,   40, 3, 0,  cf32, 1",
        "gmc,      qpsk,   40, 2, 0,  cs8,  1",
        "gmc,      16qam,  40, 2, 15, cf32, 1"
    })
    @Tag("slow")
    void numPyFindsTheReportedAclrAndNoNeighbourUnderTheLimit(
            String waveform, String modulation, int limitDb, int p, int phaseDeg, String type, int toleranceDb)
            throws Exception {
        Python.require(folder, "numpy");
        Path burst = folder.resolve("burst." + type);
        JsonNode said = Run.of(
                        "send {} --radio {} --json --waveform {} --modulation {} --aclr {} --pa {}"
                                + (toleranceDb == 1 ? "" : " --tolerance 0"),
                        in,
                        burst,
                        waveform,
                        modulation,
                        limitDb,
                        "rapp:p=" + p + ",phase=" + phaseDeg)
                .done();
        JsonNode judged = new ObjectMapper()
                .readTree(Python.run(
                        folder, Path.of("src/test/resources/judge.py"), burst.toString(), "" + p, "" + phaseDeg));

        assertEquals(toleranceDb, said.get("tolerance_db").asDouble());
        assertEquals("modelled", said.get("basis").asText());
        for (String key :
                toleranceDb == 0 ? List.of("aclr_db") : List.of("aclr_db", "aclr_weaker_db", "aclr_stronger_db")) {
            assertTrue(judged.get(key).asDouble() >= limitDb, key + " in " + judged);
            assertEquals(judged.get(key).asDouble(), said.get(key).asDouble(), 0.2, key);
        }
        assertEquals(0, said.get("clipped_samples").asInt());
        assertTrue(judged.get("peak").asDouble() < 1, judged.toString());
    }

    @ParameterizedTest
    @CsvSource({"0, 3.3", "1, 3.0"})
    void predistortionAndCrestReductionSaveBackOff(int toleranceDb, double leastDb) throws IOException {
        Files.write(in, Fixtures.bytes(60_000, 1));
        String options = "--waveform ofdm --modulation 16qam --pa rapp:p=2 --aclr 40 --tolerance " + toleranceDb;
        double savedDb =
                send(options + " --dpd off --cfr off").done().get("backoff_db").asDouble()
                        - send(options).done().get("backoff_db").asDouble();
        assertTrue(savedDb >= leastDb, savedDb + " dB");
    }

    @Test
    void aLimitThatAFilesBitsCannotHoldIsRefusedAndNothingIsWritten() {
        Path burst = folder.resolve("burst.cs8");
        Run.of("send {} --radio {} --pa rapp --aclr 45", in, burst).assertFails(2, "converter's rounding");
        assertFalse(Files.exists(burst));
    }

    @ParameterizedTest
    @CsvSource({"burst.cf32, auto", "burst.cs8, auto", "burst.cs8, 64qam"})
    void theLimitThatARefusalNamesIsNotRefusedAtTheStart(String name, String modulation) {
        String command = "send {} --radio {} --pa rapp --modulation {} --aclr {}";
        Run refused = Run.of(command, in, folder.resolve(name), modulation, 55);
        refused.assertFails(2, "no back-off meets");
        String bestDb = refused.err().replaceFirst("(?s).* is ([\\d.]+) dB.*", "$1");
        Run again = Run.of(command, in, folder.resolve(name), modulation, bestDb);
        assertEquals(0, again.exit(), again.err());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "per --snr 20 --frames 2",
                "measure --frames 1 --waveform ofdm",
                "goodput --peak-snr 20 --seeds 1 --duration 50ms --against none"
            })
    void everyCommandWithATrueAmplifierWarnsOfABrokenLimit(String command) {
        Run run = Run.of(command + " --pa rapp --true-pa rapp:sat=0.3");
        assertTrue(run.err().contains("breaks the limit of 40.0 dB"), run.err());
    }

    @Test
    void aPredistortedDriveIsScoredAsItsFileHoldsIt() throws Exception {
        Python.require(folder, "numpy");
        Path stimulus = folder.resolve("stimulus");
        Path drive = folder.resolve("drive.cs8");
        Run.of("generate --json -o {} --samples 32768 --level -18", stimulus).done();
        JsonNode said = Run.of("pa predistort --json --pa rapp --bandwidth 2M --input {} -o {}", stimulus, drive)
                .done();
        JsonNode judged = new ObjectMapper()
                .readTree(Python.run(folder, Path.of("src/test/resources/judge.py"), drive.toString(), "2", "0"));
        assertEquals(judged.get("aclr_db").asDouble(), said.get("aclr_after_db").asDouble(), 0.3);
    }

    @Test
    void onlyTheModulationsThatCannotMeetTheLimitAreLeftOut() throws IOException {
        JsonNode result = Run.of("send {} --radio {} --json --pa rapp", in, folder.resolve("burst.cs8"))
                .done();
        assertEquals(
                "[\"64qam\",\"256qam\",\"1024qam\"]", result.get("left_out").toString());
        assertTrue(result.get("aclr_weaker_db").asDouble() >= 40, result.toString());
    }

    /** The shortest frames have about 51 dB of their own. */
    @Test
    void aFrameOverTheLimitGoesOutOnlyWhileTheRunKeepsIt() throws IOException {
        Files.write(in, Fixtures.bytes(8000, 1));
        String options = "--pa rapp --waveform ofdm --modulation 256qam --frame-bytes 64 --aclr ";
        Run near = send(options + "50.8");
        assertTrue(
                near.done().get("frames_over_limit").asInt() > 0 && near.err().contains("missed --aclr"), near.err());
        assertTrue(near.done().get("aclr_weaker_db").asDouble() >= 50.8, near.out());

        int stopped = 0;
        for (int seed = 1; seed <= 10; seed++) {
            Files.write(in, Fixtures.bytes(1000 + seed, seed));
            Run run = send(options + "51.6");
            if (run.exit() == 0) {
                assertTrue(run.json().get("aclr_weaker_db").asDouble() >= 51.6, run.out());
            } else {
                run.assertFails(2, "was not sent");
                stopped++;
            }
        }
        assertTrue(stopped > 0);
    }

    @Test
    void aWeakerTrueAmplifierIsReportedBesideTheBelievedOneWithAWarning() throws IOException {
        Path page = folder.resolve("link.html");
        Run run = Run.of(
                "link {} -o {} --json --pa rapp --true-pa rapp:sat=0.397 --report {}", in, folder.resolve("out"), page);
        assertTrue(Files.readString(page).contains("breaks the limit"));
        JsonNode result = run.done();
        assertTrue(result.get("aclr_weaker_db").asDouble() >= 40, result.toString());
        assertEquals(35, result.get("true_aclr_db").asDouble(), 1.5);
        assertTrue(result.get("worst_aclr_db").asDouble()
                <= result.get("true_aclr_db").asDouble());
        assertEquals(
                result.get("backoff_db").asDouble() - 1.6,
                result.get("true_backoff_db").asDouble(),
                0.4);
        assertTrue(run.err().contains("breaks the limit of 40.0 dB"), run.err());
    }

    @Test
    void aTrueAmplifierWithinTheToleranceKeepsTheLimit() throws IOException {
        Run run = link("--pa rapp --true-pa rapp:sat=0.4457");
        assertEquals(
                run.done().get("aclr_weaker_db").asDouble(),
                run.done().get("true_aclr_db").asDouble(),
                0.05);
        assertEquals("", run.err());
    }

    @Test
    void whereTheModelIsTheTruthThereIsNoTolerance() throws IOException {
        JsonNode result = link("--pa rapp").done();
        assertEquals(0, result.get("tolerance_db").asDouble());
        assertTrue(result.get("true_aclr_db").isNull());
    }

    /** The run lasts about 0.35 s, and the saturation drops in its last third. */
    @Test
    void aDriftShowsInTheWorstWindowMoreThanInTheWholeRun() throws IOException {
        Files.write(in, Fixtures.bytes(60_000, 1));
        Run run = link("--pa rapp --pa-drift -3:0:0.22 --modulation qpsk --code ldpc-1/2 --waveform ofdm");
        JsonNode result = run.done();
        assertEquals(1, result.get("tolerance_db").asDouble());
        assertTrue(
                result.get("worst_aclr_db").asDouble()
                        < result.get("true_aclr_db").asDouble() - 2,
                result.toString());
        assertTrue(run.err().contains("breaks the limit"), run.err());
    }

    /** The drive is the same in both, so an amplifier that saturates 6 dB higher leaves it 6 dB further under the peak. */
    @Test
    void thePeakSnrCountsFromTheTrueAmplifier() throws IOException {
        String options = "--peak-snr 35 --impairments none --waveform ofdm --modulation qpsk --true-pa rapp:sat=";
        assertEquals(
                6,
                link(options + "2").done().get("snr_db").asDouble()
                        - link(options + "4").done().get("snr_db").asDouble(),
                0.5);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "send IN --radio OUT | digital",
                "send IN --radio OUT --pa rapp | modelled",
                "send IN --radio OUT --pa MODEL --backoff 12 --dpd off --frequency 1GHz | extrapolated",
                "papr --blocks 100 | digital",
                "papr --blocks 100 --pa rapp | modelled",
                "ber --esn0 5 --max-bits 1000 --pa rapp | modelled",
                "goodput --pa rapp --peak-snr 10 --seeds 1 --duration 50ms --against none | modelled",
                "measure --frames 1 --waveform ofdm --pa rapp | modelled",
                "impair captures/simulated-etu -o OUT --pa rapp --backoff 8 | modelled",
                "analyze captures/simulated-etu | measured"
            })
    @Tag("slow")
    void everyResultSaysWhatItRestsOn(String command, String basis) throws IOException {
        List<String> words = Run.words(command + " --force").stream()
                .map(word -> switch (word) {
                    case "IN" -> in.toString();
                    case "OUT" -> folder.resolve("out").toString();
                    case "MODEL" -> "src/test/resources/golden/amplifier-v1.json";
                    default -> word;
                })
                .toList();
        assertTrue(Run.of(words).out().lines().anyMatch(line -> line.matches(" +basis +" + basis + ": .*")));
        List<String> json = new ArrayList<>(words);
        json.add("--json");
        assertEquals(basis, Run.of(json).done().get("basis").asText());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--tolerance 1 | add --pa",
                "--pa rapp --tolerance -1 | from 0 to 20",
                "--pa-drift -1:1s | add --pa or --true-pa",
                "--pa rapp --pa-drift -1 | DB:TIME",
                "--pa rapp --pa-drift -1:soon | --pa-drift: ",
                "--pa rapp:phase=100 | from -90 to 90",
                "--true-pa rapp --tx-radio hackrf:1 --rx-radio hackrf:2 | is for simulated air"
            })
    void badSettingsAreRefusedByCause(String options, String cause) {
        link(options).assertFails(2, cause);
    }

    private Run send(String options) {
        return Run.of("send {} --radio {} --json --force " + options, in, folder.resolve("burst"));
    }

    private Run link(String options) {
        return Run.of("link {} -o {} --json --force " + options, in, folder.resolve("out"));
    }
}
