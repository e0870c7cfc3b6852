package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lowcrest.Fixtures;
import lowcrest.Goldens;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.config.Amplifiers;
import lowcrest.dsp.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code --pa learn} and what goes with it, as a user meets them off radios. */
class LearningCommandsTest {
    private static final String AIR = " --true-pa rapp:p=2,phase=10 --snr 25 --waveform ofdm --force --json";

    @TempDir
    Path folder;

    private Path input(int bytes) throws IOException {
        return Files.write(folder.resolve("in"), Fixtures.bytes(bytes, 1));
    }

    private Run link(int bytes, String options, Object... values) throws IOException {
        return Run.of(
                "link {} -o {} " + options + AIR,
                Stream.concat(Stream.of(input(bytes), folder.resolve("out")), Stream.of(values))
                        .toArray());
    }

    @Test
    void aSavedModelHoldsTheLimitAndStartsLearningHigh() throws IOException {
        Path model = folder.resolve("model.json");
        Path page = folder.resolve("page.html");
        JsonNode learnt = link(1_200_000, "--pa learn --save-pa {} --report {}", model, page)
                .done();
        Goldens.assertKept(
                "keys/learning.txt",
                Goldens.keys("link ", learnt).stream()
                        .filter(key -> key.matches(".*(learning|saved_pa).*"))
                        .toList());
        assertEquals("learnt", learnt.path("basis").asText());
        assertTrue(
                learnt.at("/learning/excerpts").asLong() > 100
                        && learnt.at("/learning/cap_dbfs").asDouble() > -6,
                learnt.toString());
        for (String figure : List.of(
                "AM/AM, as it", "AM/PM, as it", "Levels while", "Back-off while", "ACLR while", "true (simulated)")) {
            assertTrue(Files.readString(page).contains(figure), figure);
        }
        assertFollowsRapp(Amplifiers.model(model.toString()));

        Run saved = link(100_000, "--pa {}", model);
        assertEquals("", saved.err());
        assertEquals("modelled", saved.done().path("basis").asText());
        assertTrue(saved.json().path("worst_aclr_db").asDouble() >= 40, saved.out());

        JsonNode cold = link(50_000, "--pa learn").done();
        JsonNode warm = link(50_000, "--pa {}", "learn:from=" + model).done();
        assertTrue(warm.path("worst_aclr_db").asDouble() >= 40, warm.toString());
        assertTrue(
                warm.path("true_backoff_db").asDouble()
                        < cold.path("true_backoff_db").asDouble() - 5,
                warm + " " + cold);

        Run slower = link(1000, "--rate 4M --pa {}", "learn:from=" + model);
        assertTrue(slower.err().contains("model.json was fitted at 8 MS/s, not 4 MS/s"), slower.err());
        Run.of("link {} -o {} --pa {}" + AIR, input(1000), model, "learn:from=" + model)
                .assertFails(2, "is also an input");
    }

    /** Gains are compared with that of a weak carrier, since no receiver can tell the amplifier's own gain from the path's. */
    private static void assertFollowsRapp(FittedAmplifier model) {
        double weak = gain(model, 0.1) / RappAmplifier.gain(0.01, 0.5, 2);
        for (double drive = 0.2; drive < model.maxDrive(); drive += 0.1) {
            assertEquals(RappAmplifier.gain(drive * drive, 0.5, 2), gain(model, drive) / weak, 0.015, "at " + drive);
        }
    }

    private static double gain(Amplifier model, double drive) {
        Samples x = new Samples(200);
        Arrays.fill(x.re, (float) drive);
        model.amplify(x, 200);
        return Math.sqrt(x.power(100)) / drive;
    }

    @Test
    void theModelIsSavedWhenTheTransferFails() throws IOException {
        Path model = folder.resolve("model.json");
        Run run = Run.of(
                "link {} -o {} --pa learn --true-pa rapp --snr 17 --waveform ofdm --modulation 16qam --code none --frame-bytes 4000 --timeout 0.3 --save-pa {}",
                input(100_000),
                folder.resolve("out"),
                model);
        run.assertFails(1, "not delivered");
        assertTrue(Amplifiers.model(model.toString()).maxDrive() > 0.1);
    }

    @Test
    void nothingIsSavedIfNothingWasLearnt() throws IOException {
        Path model = folder.resolve("model.json");
        Run run = link(1000, "--pa learn --feedback-loss 1 --timeout 0.1 --save-pa {}", model);
        assertTrue(
                run.err().contains("nothing was learnt of the amplifier")
                        && run.err().contains("model.json was not written"),
                run.err());
        assertTrue(run.json().path("saved_pa").isNull());
        assertFalse(Files.exists(model));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            link IN -o OUT --pa learn --true-pa rapp --feedback none | has no feedback
            send IN --radio OUT --pa learn | has no feedback
            send IN --radio OUT --pa learn --observe hackrf | has no feedback
            send IN --radio hackrf --frequency 915M --pa learn | has no feedback
            link IN -o OUT --tx-radio hackrf:1 --rx-radio hackrf:2 --frequency 915M --pa learn --feedback none | has no feedback
            link IN -o OUT --pa rapp --save-pa MODEL | --save-pa goes with --pa learn
            tunnel --radio hackrf --frequency 915M --save-pa MODEL | --save-pa goes with --pa learn
            send IN --radio hackrf:1 --frequency 915M --observe hackrf:2 | --observe goes with --pa learn
            send IN --radio hackrf:1 --frequency 915M --pa learn --feedback air --observe-gain 20 | is the gain of --observe
            send IN --radio hackrf:1 --frequency 915M --pa learn --observe heard.cs8 | --observe takes hackrf
            send IN --radio hackrf:1 --frequency 915M --pa learn --observe hackrf:1 --feedback air | whose receiver must hear the far node
            send IN --radio hackrf:1 --frequency 915M --pa learn --observe hackrf:1 --observe-gain auto | must be fixed
            tunnel --radio hackrf:1 --frequency 915M --pa learn --observe hackrf:1 | whose receiver must hear the far node
            link IN -o OUT --tx-radio hackrf:1 --rx-radio hackrf:2 --frequency 915M --pa learn --observe hackrf:2 | must be the far node
            link IN -o OUT --pa learn --true-pa rapp --observe hackrf | is for real radios
            link IN -o OUT --pa learn --true-pa rapp --dpd dpd.json | makes its own predistorter
            link IN -o OUT --pa learn --true-pa rapp --save-pa IN --force | is also an input
            demo --pa learn --backoff 6 | takes no --backoff
            receive -o OUT --radio hackrf --frequency 915M --feedback air --pa learn | is for the sender of
            ber --ebn0 3 --pa learn | is for the sender of
            per --snr 10 --pa learn | is for the sender of
            papr --pa learn | is for the sender of
            goodput --pa learn --peak-snr 20 | is for the sender of
            measure --snr 20 --pa learn | is for the sender of
            bench --pa learn | is for the sender of
            impair src/test/resources/golden/measure-v1 -o OUT --pa learn | is for the sender of
            pa measure --pa learn | is for the sender of
            pa compare --pa learn | is for the sender of
            pa predistort --pa learn --input src/test/resources/golden/measure-v1 -o OUT | is for the sender of
            """)
    void whatCannotLearnIsRefusedBeforeAnythingIsOpened(String command, String cause) throws IOException {
        Path in = input(100);
        Map<String, Path> files = Map.of("IN", in, "OUT", folder.resolve("out"), "MODEL", folder.resolve("model.json"));
        Run.of(Stream.of(command.split(" "))
                        .map(word -> files.containsKey(word) ? files.get(word).toString() : word)
                        .toList())
                .assertFails(2, cause);
        try (Stream<Path> left = Files.list(folder)) {
            assertEquals(List.of(in), left.toList());
        }
    }
}
