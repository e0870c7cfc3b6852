package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import lowcrest.dsp.Decibels;
import lowcrest.report.Browser;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("on-17")
class PlanLoadingTest {
    private static final double ALPHA = 0.28311;

    @TempDir
    Path folder;

    private static JsonNode plan(String options) throws IOException {
        return Run.of("plan --json " + options).done();
    }

    private static double[] atoms(JsonNode plan, String key) {
        return plan.get(key)
                .valueStream()
                .flatMap(JsonNode::valueStream)
                .mapToDouble(JsonNode::asDouble)
                .toArray();
    }

    /** A step of 5/4 gives each atom that much more energy, and the dual window takes back about 0.4 dB. */
    @ParameterizedTest
    @CsvSource({"ofdm:loading=on, 0, 0.001", "gmc:pulse=strong, 0.55, 0.05"})
    void eachAtomGetsJustThePowerThatItsBitsNeed(String waveform, double overSnrDb, double toleranceDb)
            throws IOException {
        JsonNode plan = plan("--channel etu --snr 15 --waveform " + waveform);
        double[] bits = atoms(plan, "bits");
        double[] power = atoms(plan, "power");
        double[] gainsDb = atoms(plan, "gain_db");
        assertEquals(32 * 128, bits.length);
        assertTrue(Arrays.stream(bits).distinct().count() > 1);
        assertEquals(0.999, Arrays.stream(power).average().orElseThrow(), 0.001);
        for (int atom = 0; atom < bits.length; atom++) {
            assertEquals(
                    Decibels.ofPower((Math.pow(2, bits[atom]) - 1) / ALPHA),
                    Decibels.ofPower(power[atom]) + gainsDb[atom] + 15 + overSnrDb,
                    toleranceDb);
        }
    }

    @Test
    void theChannelIsTheTreesDrawAndMovesOnlyWithDoppler() throws IOException {
        JsonNode still = plan("--waveform gmc --channel eva --seed 4 --rows 8");
        assertEquals(still.get("gain_db").get(0), still.get("gain_db").get(7));
        double[] gainsDb = Arrays.copyOf(atoms(still, "gain_db"), 128);
        double bestDb = Arrays.stream(gainsDb).max().orElseThrow();
        assertArrayEquals(
                plan("--channel eva --seed 4")
                        .get("gain_db")
                        .valueStream()
                        .mapToDouble(JsonNode::asDouble)
                        .toArray(),
                Arrays.stream(gainsDb).map(db -> db - bestDb).toArray(),
                1e-3);

        JsonNode moving = plan("--waveform gmc --channel eva --seed 4 --rows 8 --doppler 500");
        assertNotEquals(moving.get("bits").get(0), moving.get("bits").get(7));
    }

    @ParameterizedTest
    @CsvSource({
        "dual, plain, true",
        "dual, water-filling, true",
        "matched, plain, false",
        "matched, aware, true",
        "matched, water-filling, true"
    })
    void onlyPlainLoadingForTheMatchedReceiverMissesTheTarget(String receiver, String loader, boolean meets)
            throws IOException {
        JsonNode plan = plan("--waveform gmc:pulse=strong --channel etu --subcarriers 32 --rows 8 --target-ber 1e-2"
                + " --receiver " + receiver + " --loader " + loader);
        assertTrue(plan.get("bits_per_atom").asDouble() > 1);
        assertEquals(
                meets,
                plan.get("predicted_ber").asDouble() < 1e-2,
                plan.get("predicted_ber").asText());
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "aware", "water-filling"})
    void atTheEndsOfTheSnrsTheMapIsEmptyOrFull(String loader) throws IOException {
        String options = "--waveform gmc --rows 2 --loader " + loader + " --snr ";
        JsonNode empty = plan(options + "-100 --receiver matched");
        assertEquals(0, empty.get("bits_per_atom").asDouble());
        assertTrue(empty.get("predicted_ber").isNull());
        assertEquals(10, plan(options + "100").get("bits_per_atom").asDouble());
    }

    @Test
    @Tag("slow")
    void theTextTheCsvAndThePageShowTheMap() throws IOException {
        Path taps = Files.writeString(folder.resolve("null.csv"), "1,0\n1,0\n");
        Path csv = folder.resolve("map.csv");
        Path page = folder.resolve("map.html");
        Run run = Run.of(
                "plan --waveform ofdm:loading=on --subcarriers 32 --rows 3 --snr 90 --channel {} --csv {} --report {}",
                taps,
                csv,
                page);
        assertTrue(run.out().contains("known ideally"), run.err());
        assertTrue(run.out().contains("0-2   ." + "X".repeat(31)), run.out());
        List<String> lines = Files.readAllLines(csv);
        assertEquals("row,subcarrier,gain_db,bits,power", lines.get(0));
        assertEquals(1 + 3 * 32, lines.size());
        assertTrue(lines.get(3 * 32).matches("2,31,[^,]+,10,[^,]+"), lines.get(3 * 32));
        try (Browser browser = new Browser()) {
            browser.assertOpensCleanly(page, 3);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "gmc --rows 0 | from 1 to 128",
                "gmc --rows 17 --receiver matched | from 1 to 16 with 128 subcarriers and the matched receiver",
                "gmc --target-ber 0.3 | from 1e-12 to 0.05",
                "gmc --snr inf | one value from",
                "gmc --snr 0:5:20 | one value from",
                "gmc --doppler 1M | Doppler must be",
                "gmc --loader best | plain, aware, water-filling",
                "gmc --receiver rake | dual, matched",
                "gmc --channel rayleigh | give --doppler",
                "gmc:loading=off | nothing to plan",
                "ofdm:loading=on --receiver matched | is for gmc",
                "ofdm --snr 10 | gmc or ofdm:loading=on"
            })
    void badInputGetsOneLine(String options, String cause) {
        Run.of("plan --waveform " + options).assertFails(2, cause);
    }
}
