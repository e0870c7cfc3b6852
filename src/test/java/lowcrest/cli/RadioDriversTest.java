package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each real driver's habits, on an emulated radio that has them; see native/README.md. */
class RadioDriversTest extends OnEmulatedAir {
    private static final String RECORD =
            "record -o heard.cs16 --force --json --frequency 915M --rate 2M --duration 20ms --radio ";
    private static final String LINK =
            "link in -o out --json --frequency 915M --rate 2M --timeout 5 --waveform ofdm --modulation qpsk --code ldpc-1/2";

    @Test
    void librariesAreLoadedFromTheirPaths() throws Exception {
        List<String> line = new ArrayList<>(List.of(
                "env",
                "LOWCREST_LIBHACKRF=" + copyOfLibrary("libhackrf.so.0"),
                "LOWCREST_LIBSOAPYSDR=" + installed("libSoapySDR.so.0.8")));
        line.addAll(Run.java(EmulatedAir.SCALAR_JVM, "devices --json"));
        List<String> radios = air.start("", line).await().done().findValuesAsText("radio");
        assertTrue(radios.containsAll(List.of("hackrf:1", MODULE + "1")), radios.toString());
    }

    @Test
    void devicesTellsPlutosApartShowsLoggedErrorsAndKeepsOffTheNetwork() throws Exception {
        air.habits("plutos locked-rtlsdr remote");
        JsonNode found = run("devices --json").done();
        assertEquals(List.of(), air.events(".*", "search network"));
        assertTrue(
                found.findValuesAsText("radio")
                        .containsAll(
                                List.of("soapy:driver=plutosdr,uri=usb:1.1.5", "soapy:driver=plutosdr,uri=usb:1.2.5")),
                found.toString());
        assertTrue(found.toString().matches(".*usb_strings\\(0\\) failed.*udev.*"), found.toString());
        // A user who names the module does get its search.
        run(RECORD + "soapy:driver=remote").assertFails(3, "no radio matches");
        assertFalse(air.events(".*", "search network").isEmpty());
    }

    @Test
    void aFailureThatIsOnlyLoggedIsShownWithItsCure() throws Exception {
        air.habits("locked-rtlsdr");
        Run run = run(RECORD + "soapy:driver=rtlsdr");
        run.assertFails(3, "rtlsdr_get_device_usb_strings(0) failed");
        run.assertFails(3, "udev");
    }

    @Test
    void twoNamesNeverOpenOneRadio() throws Exception {
        String pluto = "soapy:driver=plutosdr,uri=usb:1.";
        air.habits("plutos");
        run(LINK + " --tx-radio " + pluto + "1.5 --rx-radio " + pluto + "2.5").assertFails(2, "the same radio");
        run(RECORD + pluto + "2.5").assertFails(2, "the same radio");
        run(LINK + " --tx-radio " + MODULE + "1,kind=full --rx-radio soapy:driver=emulated,kind=full")
                .assertFails(2, "the same radio");
        assertEquals(List.of(), air.events(".*", "mode tx.*"));
    }

    @ParameterizedTest
    @CsvSource({"reductions, 5, 25", "indices, 30, 50"})
    void twentyDecibelsMoreGainAreTwentyMoreAtTheConverter(String kind, int lowDb, int highDb) throws Exception {
        String record = RECORD + MODULE + "1,kind=" + kind + " --rx-gain ";
        assertEquals(20, noiseDbfs(record + highDb) - noiseDbfs(record + lowDb), 3);
        assertEquals(List.of(), air.events(".*", "gain rfgr .*"));
    }

    /** The signal arrives about 18 dB too weak, or at full scale. */
    @ParameterizedTest
    @CsvSource({"reductions, --backoff 30", "indices, --backoff 30", "indices, --tx-gain 20"})
    void automaticGainSettlesWhateverItsStagesCountIn(String kind, String level) throws Exception {
        input(40_000);
        delivered(air.warm(
                "snr=45", LINK + " --tx-radio hackrf:1 --rx-radio " + MODULE + "2,kind=" + kind + " " + level));
        double startS = air.await("soapy2", "mode rx").timeS();
        List<EmulatedAir.Event> changes = air.events("soapy2", "gain (ifgr|vga) .*").stream()
                .filter(change -> change.timeS() > startS)
                .toList();
        assertTrue(!changes.isEmpty() && changes.size() <= 3, changes.toString());
        double last = changes.get(changes.size() - 1).number(1);
        assertTrue(
                kind.equals("reductions") ? last < 28 : Math.abs(last - (level.contains("30") ? 9 : 3)) <= 1,
                changes.toString());
    }

    @Test
    void aGainThatTheBandLacksBecomesTheMostThatItHas() throws Exception {
        JsonNode result = run(RECORD.replace("915M", "5.8G") + MODULE + "1,kind=shallow --rx-gain 70")
                .done();
        assertEquals(62, result.at("/rx_radio/gains_db/PGA").asDouble());
    }

    /** A Lime's stop outlasts the turnaround, and a bladeRF's receiver fills its queue while it is not read. */
    @ParameterizedTest
    @CsvSource({"slow", "unmuting"})
    void fullDuplexRadiosTakeTurnsWithoutStoppingTheirReceivers(String kind) throws Exception {
        input(40_000);
        String radios = " --tx-radio " + MODULE + "1,kind=" + kind + " --rx-radio " + MODULE + "2,kind=" + kind;
        JsonNode result = delivered(air.warm("", LINK + " --feedback air --burst 0.3" + radios));
        assertTrue(result.get("acknowledged").asBoolean());
        assertEquals(List.of(), air.events(".*", "overrun .*"));
        assertEquals(0, result.get("frames_foreign").asLong());
        assertEquals(524_288, air.await("soapy1", "queue tx .*").number(1));
    }

    @Test
    void lossesThatOnlyTheStatusTellsOfAreCounted() throws Exception {
        JsonNode result = air.warm("overrun=0.03", RECORD.replace("20ms", "200ms") + MODULE + "1,kind=slow")
                .await()
                .done();
        int injected = air.events(".*", "overrun injected .*").size();
        assertTrue(injected >= 6 && result.get("overruns").asLong() >= injected - 1, injected + " " + result);
    }

    @Test
    void gapsInAShallowQueueAreCountedAndANewGainRetunesNothing() throws Exception {
        Run run = air.start("", Run.java(StallingSender.class, EmulatedAir.SCALAR_JVM, MODULE + "1,kind=shallow"))
                .await();
        assertEquals(0, run.exit(), run.err());
        int counted = Integer.parseInt(run.out().strip());
        int gaps = air.events(".*", "underrun natural").size();
        assertTrue(counted >= StallingSender.STALLS && counted <= gaps, counted + " of " + gaps);
        assertEquals(1, air.events(".*", "frequency .*").size());
    }

    @ParameterizedTest
    @CsvSource({
        "clocked, --rate 20M, sample_rate_hz, 20e6",
        "shallow, --rate 20M, bandwidth_hz, 18e6",
        "shallow, --rate 20M --bandwidth 16M, bandwidth_hz, 16e6",
        "reductions, --rate 2M, bandwidth_hz, 1.536e6"
    })
    void ratesAndFiltersSuitTheHardware(String kind, String options, String key, double hz) throws Exception {
        Run run = run("record -o heard.cs16 --json --frequency 915M --samples 1000 --radio " + MODULE + "1,kind=" + kind
                + " " + options);
        assertEquals(hz, run.done().at("/rx_radio/" + key).asDouble());
    }

    @Test
    void aFilterNarrowerThanTheSignalIsWarnedOf() throws Exception {
        String warnings = run(RECORD + MODULE + "1,kind=full --bandwidth 1M").err();
        assertTrue(warnings.contains("narrower than the signal's 1.4 MHz"), warnings);
    }

    @ParameterizedTest
    @CsvSource({"reductions", "unmuting"})
    void aBiasTeeIsSwitchedOnAndOffByItsOwnSetting(String kind) throws Exception {
        run(RECORD + MODULE + "1,kind=" + kind + " --bias-tee").done();
        assertEquals(
                List.of(1.0, 0.0),
                air.events(".*", "bias . rx").stream()
                        .map(event -> event.number(0))
                        .toList());
        assertEquals(List.of(), air.events(".*", "bias 1 tx"));
    }

    @Test
    void aBoardWithNoBiasTeeWorksWithoutOne() throws Exception {
        air.habits("rad1o");
        run(RECORD + "hackrf:1").done();
        run(RECORD + "hackrf:1 --bias-tee").assertFails(2, "no bias tee");
    }

    @Test
    void aHackRfProReportsTheFilterThatItReallyHas() throws Exception {
        air.habits("hackrf-pro");
        Run run = run(RECORD + "hackrf:1 --bandwidth 5M");
        assertEquals(
                air.await("hackrf1", "filter .*").number(0),
                run.done().at("/rx_radio/bandwidth_hz").asDouble());
        assertTrue(run.err().contains("filter is 1.5 MHz, and not the"), run.err());
    }

    @Test
    void theGapThatAStopCausesIsNoOverrun() throws Exception {
        air.habits("lingering");
        assertEquals(0, run(RECORD + "hackrf:1").done().get("overruns").asLong());
    }

    /** The tone lasts three of the library's buffers, which at this rate outlast the flush's time limit. */
    @Test
    void aHackRfsBurstBeginsOnceItHasSettledAndEndsWholeThoughItsFlushTimesOut() throws Exception {
        air.habits("timed-flush lingering");
        byte[] tone = new byte[2 * 380_000];
        Arrays.fill(tone, (byte) 20);
        Files.write(folder.resolve("tone.cs8"), tone);
        JsonNode played = run("play tone.cs8 --rate 2M --radio-rate 2M --frequency 915M --json --radio hackrf:1")
                .done();
        assertEquals(0, played.get("underruns").asLong());
        assertEquals(1, air.events(".*", "flush timeout").size());
        List<EmulatedAir.Event> pieces = air.events("hackrf1", "burst .*");
        assertEquals(0.19, pieces.stream().mapToDouble(piece -> piece.number(1)).sum(), 1e-4);
        assertTrue(pieces.get(0).number(0) - air.await("hackrf1", "mode tx").timeS() > 0.003);
    }

    @Test
    void aRecordingSaysWhenItWasMade() throws Exception {
        Instant before = Instant.now().minusMillis(1);
        run(RECORD.replace("heard.cs16", "heard") + "hackrf:1").done();
        Instant made = Instant.parse(new ObjectMapper()
                .readTree(folder.resolve("heard.sigmf-meta").toFile())
                .at("/captures/0/core:datetime")
                .asText());
        assertTrue(made.isAfter(before) && made.isBefore(Instant.now()), made.toString());
    }

    private Run run(String command) throws Exception {
        return air.warm("", command).await();
    }

    /** After the first half, which holds the stream's start, and without its DC. */
    private double noiseDbfs(String record) throws Exception {
        run(record).done();
        ShortBuffer rails = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("heard.cs16")))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asShortBuffer();
        double[] inPhase = IntStream.range(rails.limit() / 4, rails.limit() / 2)
                .mapToDouble(n -> rails.get(2 * n) / 32768.0)
                .toArray();
        double mean = Arrays.stream(inPhase).average().orElseThrow();
        return 10
                * Math.log10(2
                        * Arrays.stream(inPhase)
                                .map(x -> (x - mean) * (x - mean))
                                .average()
                                .orElseThrow());
    }

    /** Where the loader would never look, and with no bare ".so" beside it. */
    private Path copyOfLibrary(String name) throws Exception {
        return Files.copy(installed(name), folder.resolve(name));
    }

    private static Path installed(String name) throws Exception {
        try (Stream<Path> files = Files.find(Path.of("/usr/lib"), 2, (file, attributes) -> file.endsWith(name))) {
            return files.findFirst().orElseThrow();
        }
    }
}
