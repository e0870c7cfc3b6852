package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

/** {@code selftest} against the emulator's hidden flaws. */
class RadioSelfTestTest extends OnEmulatedAir {
    private static double value(JsonNode result, String name) {
        return result.get("checks")
                .valueStream()
                .filter(check -> check.get("name").asText().equals(name))
                .findFirst()
                .orElseThrow()
                .get("value")
                .asDouble();
    }

    @Test
    void itFindsTheFlawsOfSlowRadiosAndItsConfigThenDelivers() throws Exception {
        String flaws = "ppm=13.5,leak=-24,image=-31";
        air.warm(
                        flaws,
                        "selftest --frequency 915M -o pair --tx-radio " + MODULE + "1,kind=slow --rx-radio " + MODULE
                                + "2,kind=slow")
                .await();
        // A busy machine may fail the check of the rate, so the findings are read from their file.
        JsonNode result =
                new ObjectMapper().readTree(folder.resolve("pair.json").toFile());
        assertEquals(27, value(result, "crystal_ppm"), 1);
        assertEquals(-24, value(result, "carrier_leak_dbc"), 2);
        assertEquals(-31, value(result, "image_dbc"), 2);
        delivered(air.warm(flaws, "link in -o out --json --config pair.toml --feedback air"));
    }

    @Test
    void withNoFrequencyItOnlyListens() throws Exception {
        air.warm("", "selftest --radio hackrf:1").await();
        assertTrue(Files.readString(folder.resolve("selftest.json")).contains("2022.09.1-emulated"));
        assertFalse(Files.readString(folder.resolve("selftest.toml")).contains("frequency"));
        air.warm("", "selftest --tx-radio hackrf:1 --rx-radio hackrf:2 -o pair")
                .await()
                .assertFails(2, "--frequency");
        assertEquals(List.of(), air.events(".*", "mode tx.*"));
    }
}
