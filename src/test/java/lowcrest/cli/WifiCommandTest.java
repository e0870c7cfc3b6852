package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.StreamSupport;
import lowcrest.Fixtures;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.wifi.Captures;
import lowcrest.wifi.Sender;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("on-25")
class WifiCommandTest {
    private static final Path TSHARK = Path.of("/usr/bin/tshark");

    @TempDir
    Path folder;

    /** The one bad frame has had its end cut out of the capture. */
    @ParameterizedTest
    @CsvSource({
        "cable-6mbps, 0, 0",
        "cable-9mbps, 0, 0",
        "cable-18mbps, 0, 0",
        "cable-24mbps, 0, 0",
        "cable-48mbps, 0, 0",
        "air-mixed-1, 1, 22",
        "air-mixed-2, 0, 7",
        "air-dc-offset-1, 0, 0",
        "air-dc-offset-2, 0, 0"
    })
    void everyFrameOfTheRealCapturesIsFound(String name, int bad, int later) throws IOException {
        JsonNode expected = new ObjectMapper()
                .readTree(Captures.file("expected.json").toFile())
                .get(name + ".cs16")
                .get("frames");
        JsonNode result = Run.of("wifi {} --rate 20M --json", Captures.file(name + ".cs16"))
                .done();
        assertFalse(expected.isEmpty());
        for (JsonNode wanted : expected) {
            List<JsonNode> found = list(result.get("frames")).stream()
                    .filter(frame -> Math.abs(frame.get("sample").asLong()
                                    - wanted.get("sample").asLong())
                            <= 4)
                    .toList();
            assertEquals(1, found.size(), wanted.toString());
            assertTrue(found.get(0).get("fcs_ok").asBoolean());
            for (String key : List.of("rate_mbps", "length", "sha256")) {
                assertEquals(wanted.get(key), found.get(0).get(key));
            }
            assertEquals(-28.5e3, found.get(0).get("cfo_hz").asDouble(), 14e3);
        }
        assertEquals(bad, result.get("frames_bad").asInt());
        assertEquals(later, result.get("other_frames").size());
        result.get("other_frames")
                .forEach(frame -> assertEquals("802.11n", frame.get("standard").asText()));
    }

    @ParameterizedTest
    @CsvSource({"' --frequency 2437M', 2437", "'', ''"})
    @Tag("slow")
    void tsharkReadsThePcapAndChecksEachFcsItself(String option, String channel) throws Exception {
        Fixtures.require(Files.isExecutable(TSHARK), "tshark");
        Path pcap = folder.resolve("frames.pcap");
        JsonNode frames = Run.of(
                        "wifi {} --rate 20M --json --pcap {}" + option, Captures.file("air-mixed-1.cs16"), pcap)
                .done()
                .get("frames");
        Run tshark = Run.process(
                folder,
                Run.words(
                        "{} -n -r {} -o wlan.check_checksum:TRUE -T fields -e frame.time_epoch -e wlan.fcs.status"
                                + " -e radiotap.flags.badfcs -e radiotap.datarate -e radiotap.channel.freq"
                                + " -e frame.len -e radiotap.length",
                        TSHARK,
                        pcap));
        assertEquals(0, tshark.exit(), tshark.err());
        List<String> lines = tshark.out().lines().toList();
        assertEquals(48, lines.size());
        for (int n = 0; n < lines.size(); n++) {
            JsonNode frame = frames.get(n);
            String[] fields = lines.get(n).split("\t", -1);
            boolean good = frame.get("fcs_ok").asBoolean();
            assertEquals(frame.get("sample").asDouble() / 20e6, Double.parseDouble(fields[0]), 1e-9);
            assertEquals(good, fields[1].equals("1"), lines.get(n));
            assertEquals(good, fields[2].matches("0|False"));
            assertEquals(frame.get("rate_mbps").asText(), fields[3]);
            assertEquals(channel, fields[4]);
            assertEquals(frame.get("length").asInt(), Integer.parseInt(fields[5]) - Integer.parseInt(fields[6]));
        }
    }

    /** Whatever their true rates, they are read as 20 MS/s. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "rtlsdr_868.625M_2M4_issue48.cu8",
                "modes1.bin --format cu8",
                "f1815.3_s19.2_bw20_0.08s_hackrf-1.bin --format cs8",
                "20171127T104156Z_77500_F1JEK_iq.wav",
                "vdl2_model_16b_1050kHz.wav",
                "sigmf_logo.sigmf-meta"
            })
    void otherSignalsHoldNoFrames(String recording) throws IOException {
        Run run = Run.of("wifi --rate 20M --json " + Captures.file("../recordings") + "/" + recording);
        assertEquals(
                0,
                run.done().get("frames").size() + run.done().get("other_frames").size());
        assertTrue(run.err().contains("no good 802.11a/g frame"), run.err());
    }

    /** At 40 MS/s: 54 Mbit/s lies 5 MHz above a strong DC spike. */
    @Test
    void anOffCentreChannelIsShiftedAndResampled() throws IOException {
        Samples stream = Fixtures.noise(40_000, 1);
        Samples wanted = Sender.frame(54, Sender.psdu(1000, 1), 3, 2);
        Arithmetic.addScaled(wanted, 0, 30, stream, 20_000, wanted.capacity());
        new Mixer().mix(stream, 0, 40_000, 0, 2 * Math.PI * 5 / 40);
        Arithmetic.affine(stream, 0, 1, 0, 0, 1, 50, -30, stream, 0, 40_000);
        Path file = Files.write(folder.resolve("wide.cf32"), bytes(stream));
        Path pcap = folder.resolve("wide.pcap");
        JsonNode frames = Run.of(
                        "wifi {} --rate 40M --frequency 5175M --channel-offset 5M --json --pcap {}", file, pcap)
                .done()
                .get("frames");
        assertEquals(1, frames.size());
        assertTrue(frames.get(0).get("fcs_ok").asBoolean());
        assertEquals(20_000, frames.get(0).get("sample").asDouble(), 2);
        assertEquals(500e-6, frames.get(0).get("time_s").asDouble(), 1e-7);
        assertTrue(frames.get(0).get("evm_db").asDouble() < -28, frames.toString());
        assertEquals(
                5180,
                ByteBuffer.wrap(Files.readAllBytes(pcap))
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .getShort(24 + 16 + 10));
    }

    @ParameterizedTest
    @ValueSource(strings = {"18M", "30.72M"})
    void aRealCaptureDecodesAtAnotherRate(String rate) throws IOException {
        Path other = folder.resolve("other.sigmf-meta");
        Run.of("convert {} --rate 20M --resample {} -o {} --json", Captures.file("cable-48mbps.cs16"), rate, other)
                .done();
        assertEquals(17, Run.of("wifi {} --json", other).done().get("frames_ok").asInt());
    }

    @ParameterizedTest
    @CsvSource({"--rate 10M, 16.6 MHz wide", "--rate 20M --channel-offset -2M, needs 20.5625 MS/s", "--json, --rate"})
    void aRecordingThatCannotHoldTheChannelIsRefused(String options, String cause) throws IOException {
        Path file = Files.write(folder.resolve("slow.cf32"), bytes(Fixtures.noise(100, 1)));
        Run.of("wifi {} --pcap {} " + options, file, folder.resolve("none.pcap"))
                .assertFails(2, cause);
        assertFalse(Files.exists(folder.resolve("none.pcap")));
    }

    @Test
    void theTableAndThePageHoldTheFrames() throws IOException {
        Path csv = folder.resolve("frames.csv");
        Path page = folder.resolve("frames.html");
        JsonNode frames = Run.of(
                        "wifi {} --rate 20M --json --csv {} --report {}", Captures.file("air-mixed-2.cs16"), csv, page)
                .done()
                .get("frames");
        List<String[]> rows = Files.readAllLines(csv).stream()
                .map(line -> line.split(",", -1))
                .toList();
        assertEquals(7, frames.size());
        assertEquals(8, rows.size());
        for (int n = 0; n < frames.size(); n++) {
            JsonNode frame = frames.get(n);
            assertEquals(
                    Arrays.stream(rows.get(0))
                            .map(key -> frame.get(key).asText())
                            .toList(),
                    List.of(rows.get(n + 1)));
        }
        assertTrue(Files.readString(page).contains("Carrier offset of each frame"));
    }

    /** As a list in memory, these frames would not fit in the heap. */
    @Test
    @Tag("slow")
    void aLongPipeIsDecodedInASmallHeap() throws Exception {
        int count = 20_000;
        byte[] frame = bytes(Sender.frame(24, Sender.psdu(14, 1), 1));
        List<String> command = Run.java(
                "@" + Path.of("src/main/jvm.options").toAbsolutePath() + " -Xmx24m",
                "wifi - --format cf32 --rate 20M --json");
        try (Child child = new Child(folder, command, Map.of())) {
            try (OutputStream pipe = child.process.getOutputStream()) {
                for (int n = 0; n < count; n++) {
                    pipe.write(frame);
                }
            }
            JsonNode result = child.await().done();
            assertEquals(count, result.get("frames_ok").asInt());
            assertEquals(
                    (count - 1) * (frame.length / 8),
                    result.get("frames").get(count - 1).get("sample").asInt());
        }
    }

    private static List<JsonNode> list(JsonNode array) {
        return StreamSupport.stream(array.spliterator(), false).toList();
    }

    private static byte[] bytes(Samples samples) {
        ByteBuffer buffer = ByteBuffer.allocate(8 * samples.capacity()).order(ByteOrder.LITTLE_ENDIAN);
        for (int n = 0; n < samples.capacity(); n++) {
            buffer.putFloat(samples.re[n]).putFloat(samples.im[n]);
        }
        return buffer.array();
    }
}
