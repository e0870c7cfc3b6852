package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.lab.stats.Theory;
import lowcrest.report.Browser;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("on-17")
class SweepCommandsTest {
    @TempDir
    Path folder;

    private static List<String> column(JsonNode rows, String key) {
        return rows.valueStream().map(row -> row.get(key).asText()).toList();
    }

    /** Chafii et al. (2018), Table I and equations 13 to 15, lowest frequency first. */
    @ParameterizedTest
    @CsvSource({
        "inf, 8 8 16 16 4 2 2 8",
        "2.63, 1 1 1 1 1 1 1 1 8 16 16 4 2 2 4 4",
        "0, 1 1 1 1 1 1 1 1 8 16 16 4 2 1 1 1 1 1 1 1 1 1 1"
    })
    void planGivesThePapersPartitionsWithEachLeafInItsBand(String beta0, String widths) throws IOException {
        Path taps = Files.writeString(
                folder.resolve("taps.csv"), "-0.3699,-0.5782\n-0.4053,-0.5750\n-0.0834,-0.0406\n0.1587,-0.0156\n");
        JsonNode plan = Run.of(
                        "plan --json --subcarriers 64 --channel {} --waveform awpm:alpha=-10.45,beta0=" + beta0, taps)
                .done();
        assertEquals(
                widths, plan.get("leaves").valueStream().map(JsonNode::asText).collect(Collectors.joining(" ")));
        plan.get("bands").forEach(band -> assertEquals(1, band.get("in_band").asDouble(), 1e-5));
    }

    @Test
    void waveformsAreListedByCommasByRepeatingOrInAConfig() throws IOException {
        List<String> names = List.of("ofdm", "awpm:alpha=-8,beta0=inf", "slm-wht:u=2", "wht");
        Path config = Files.writeString(
                folder.resolve("sweep.toml"),
                "waveform = [\"" + String.join("\", \"", names) + "\"]\nchannel = \"etu\"");
        JsonNode typed = Run.of(
                        "papr --json --blocks 2k --channel etu --waveform ofdm,awpm:alpha=-8,beta0=inf,slm-wht:u=2 --waveform wht")
                .done();
        assertEquals(names, column(typed.get("curves"), "waveform"));
        assertEquals(typed.get("papr_db"), typed.get("curves").get(0).get("papr_db"));
        assertTrue(typed.get("papr_db").get("1e-3").isNumber()
                && typed.get("papr_db").get("1e-4").isNull());
        assertEquals(
                typed,
                Run.of("papr --json --blocks 2k --threads 1 --config {}", config)
                        .done());
    }

    @Test
    void berStopsOnErrorsOrBitsAndWritesTheSameRowsAsCsv() throws IOException {
        Path csv = folder.resolve("ber.csv");
        JsonNode points = Run.of("ber --json --ebn0 2,20 --min-errors 50 --max-bits 256k --csv {}", csv)
                .done()
                .get("points");
        assertTrue(points.get(0).get("errors").asInt() >= 50
                && points.get(0).get("bits").asInt() < 256_000);
        assertEquals(256_000, points.get(1).get("bits").asInt());
        assertEquals(5.01, points.get(0).get("esn0_db").asDouble(), 0.01);
        List<String> lines = Files.readAllLines(csv);
        assertTrue(List.of(lines.get(0).split(",", -1))
                .containsAll(List.of("esn0_db", "ebn0_db", "bits", "ber", "ber_low", "ber_high", "ser")));
        assertTrue(lines.size() == 3
                && lines.get(1).contains("," + points.get(0).get("ber").asDouble() + ","));
    }

    @Test
    void perChargesSideInformationToGoodput() throws IOException {
        JsonNode points = Run.of("per --json --waveform wht,slm-wht-wei,slm-wht,slm-dwht:u=8 --snr 20 --frames 3")
                .done()
                .get("points");
        double[] goodput = points.valueStream()
                .mapToDouble(point -> point.get("goodput_bps").asDouble())
                .toArray();
        assertEquals(List.of("0", "0", "0", "0"), column(points, "lost"));
        assertTrue(
                goodput[0] == goodput[1] && goodput[1] > goodput[2] && goodput[2] > goodput[3],
                Arrays.toString(goodput));
    }

    @Test
    void perStopsOnLostFramesWhateverTheThreads() throws IOException {
        String command = "per --json --frame-bytes 100 --snr 0,20 --frames 120 --min-errors 20 --threads ";
        JsonNode result = Run.of(command + 1).done();
        assertEquals(List.of("50", "120"), column(result.get("points"), "frames"));
        assertEquals(result, Run.of(command + 3).done());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "papr --waveform slm-wht-wei:permute=columns | needs permute=rows",
                "papr --waveform slm-wht:u=2.5 | u must be a whole number",
                "papr --waveform dwht:u=4 | has no setting 'u'",
                "papr --waveform wpm:basis=db21 | basis must be",
                "papr --waveform awpm:basis=shannon,filters=real | one-sided",
                "papr --waveform sc-fde:rolloff=2 | rolloff must be",
                "papr --waveform ofdm,,wht | unknown waveform",
                "papr --blocks 0 | --blocks must be",
                "ber --esn0 1 --ebn0 1 | not both",
                "ber --ibo 3 --backoff 3 | not both",
                "ber --code ldpc-1/2 --codeword-bits 0 | 648, 1296 or 1944",
                "ber --code conv-1/2 --codeword-bits 648 | only an LDPC code",
                "ber --equalizer dfe | choose from mmse, zf",
                "ber --channel awgn:fading=off | has no setting",
                "ber --waveform slm-dwht:u=8 --modulation bpsk --frame-bytes 32000 | side information",
                "per --threads 0 | --threads must be",
                "papr --waveform slm-wht:u=4dB | is not a number",
                "papr --cfr off --clip 3 | --cfr has turned off",
                "plan --waveform awpm,ofdm | takes one waveform",
                "reproduce nobody | unknown paper"
            })
    void badInputGetsOneLine(String command, String cause) {
        Run.of(command).assertFails(2, cause);
    }

    @Test
    void whatIsNamedTwiceRunsOnce() throws IOException {
        assertEquals(
                1,
                Run.of("ber --json --waveform ofdm,OFDM --esn0 3,3")
                        .done()
                        .get("points")
                        .size());
    }

    /** Spreading gains nothing on one flat path, and much where each subcarrier fades alone. */
    @Test
    void onePathFadesTheWholeBandAtOnce() throws IOException {
        String command = "ber --json --waveform wht --esn0 15 --channel ";
        double flat =
                Run.of(command + "rayleigh:paths=1").done().at("/points/0/ber").asDouble();
        double eachChip =
                Run.of(command + "rayleigh").done().at("/points/0/ber").asDouble();
        assertEquals(1, flat / Theory.berOnRayleigh(Modulation.QPSK, Decibels.toPower(15)), 0.2);
        assertTrue(eachChip < flat / 3);
    }

    @Test
    void zeroForcingWarnsOfANull() throws IOException {
        Path taps = Files.writeString(folder.resolve("null.csv"), "1,0\n1,0\n");
        assertTrue(
                Run.of("ber --esn0 5 --equalizer zf --channel {}", taps).err().contains("has a null"));
    }

    /** The sweep would take days. Its CSV is staged just before it starts. */
    @Test
    @Tag("wall-clock")
    void ctrlCGivesWhatThereIsSoFar() throws IOException, InterruptedException {
        Path results = Files.createDirectory(folder.resolve("results"));
        Path csv = results.resolve("ber.csv");
        try (Child child = new Child(
                folder, Run.java("-Xmx256m", "ber --json --esn0 0,30 --max-bits 1e13 --csv {}", csv), Map.of())) {
            while (results.toFile().list().length == 0 && child.process.isAlive()) {
                Thread.sleep(20);
            }
            // It needs time for a first batch of each point, and a busy machine gives that slowly.
            Duration enough = cpuTime(child).plusSeconds(4);
            while (cpuTime(child).compareTo(enough) < 0 && child.process.isAlive()) {
                Thread.sleep(20);
            }
            child.process.toHandle().destroy();
            Run run = child.await();
            assertNotEquals(0, run.exit());
            assertTrue(run.json().get("interrupted").asBoolean());
            assertEquals(2, run.json().get("points").size());
            assertEquals(3, Files.readAllLines(csv).size());
        }
    }

    private static Duration cpuTime(Child child) {
        return child.process.info().totalCpuDuration().orElse(Duration.ZERO);
    }

    @Test
    @Tag("slow")
    void everyReportOpensOfflineWithItsFigures() throws IOException {
        Map<String, Integer> figures = Map.of(
                "papr --blocks 3k --waveform ofdm,slm-wht --pa rapp", 1,
                "ber --max-bits 100k --modulation qpsk,16qam --esn0 0:5:20,inf", 2,
                "per --frames 5 --frame-bytes 100 --snr 0,3,9", 2,
                "plan --channel etu", 2);
        try (Browser browser = new Browser()) {
            for (Map.Entry<String, Integer> command : figures.entrySet()) {
                Path page = folder.resolve(command.getKey().split(" ", -1)[0] + ".html");
                Run.of(command.getKey() + " --json --report {}", page).done();
                browser.assertOpensCleanly(page, command.getValue());
                assertTrue(Files.readString(page).contains("--seed 1"));
            }
        }
    }

    @Test
    @Tag("on-17")
    @Tag("slow")
    void aPaperGivesItsClaimsAndAPageThatOpens() throws IOException {
        Path page = folder.resolve("kliks.html");
        try (Browser browser = new Browser()) {
            JsonNode claims = Run.of("reproduce kliks --quick --json --report {}", page)
                    .done()
                    .get("claims");
            assertEquals(Set.of("true", "false"), Set.copyOf(column(claims, "holds")));
            for (String key : List.of("paper", "claim", "published", "measured")) {
                assertTrue(column(claims, key).stream().noneMatch(text -> text.isEmpty() || text.contains("NaN")), key);
            }
            browser.assertOpensCleanly(page, 5);
        }
    }
}
