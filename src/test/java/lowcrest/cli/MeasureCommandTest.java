package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lowcrest.Fixtures;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Likeness;
import lowcrest.lab.stats.Theory;
import lowcrest.recording.ReadOptions;
import lowcrest.recording.Recording;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("on-17")
class MeasureCommandTest {
    private static final Path GOLDEN = Path.of("src/test/resources/golden");

    @TempDir
    Path folder;

    private static Samples read(Path file) throws IOException {
        try (Recording recording = Recording.open(file, ReadOptions.NONE)) {
            return recording.load(1 << 22);
        }
    }

    private static List<List<String>> rows(Path csv) throws IOException {
        return Files.readAllLines(csv).stream()
                .skip(1)
                .map(line -> List.of(line.split(",", -1)))
                .toList();
    }

    @Test
    void figuresOnWhiteNoiseAreThoseOfTheory() throws IOException {
        Path heard = folder.resolve("heard.npy");
        Path sent = folder.resolve("sent.npy");
        JsonNode result = Run.of(
                        "measure --json --waveform ofdm,sc-fde,slm-wht,slm-wht-wei --snr 8 --frames 12 --impairments none --symbols {} --sent-symbols {}",
                        heard,
                        sent)
                .done();
        for (JsonNode row : result.get("rows")) {
            assertEquals(8, row.get("snr_db").asDouble(), 0.3, row.toString());
            assertEquals(-8, row.get("evm_db").asDouble(), 0.3, row.toString());
            assertEquals(
                    Decibels.ofPower(1 + Decibels.toPower(8)),
                    row.get("aclr_db").asDouble(),
                    0.3);
            assertEquals(
                    1,
                    row.get("raw_ber").asDouble() / Theory.berOnAwgn(Modulation.QPSK, Decibels.toPower(8)),
                    0.2,
                    row.toString());
            assertTrue(row.get("raw_ber_low").asDouble() < row.get("raw_ber").asDouble());
        }
        assertEquals(-8, Likeness.of(read(heard), read(sent)).evmDb(), 0.3);
        assertTrue(result.at("/rows/0/ideal_papr_db").asDouble()
                > result.at("/rows/1/ideal_papr_db").asDouble() + 2);
    }

    @Test
    void aRecordingGivesTheSameNumbersAndEachFrameCutOutIsLost() throws IOException {
        Path run = folder.resolve("run");
        Path csv = folder.resolve("frames.csv");
        JsonNode live = Run.of(
                        "measure --json --waveform awpm,wht,gmc:loading=on --channel etu --doppler 5 --snr 6,16 --frames 8 --frame-bytes 300 --seed 5 --record {} --csv {}",
                        run,
                        csv)
                .done();
        assertEquals(live.get("rows"), Run.of("measure --json {}", run).done().get("rows"));

        List<List<String>> good =
                rows(csv).stream().filter(row -> row.get(4).equals("good")).toList();
        Path data = folder.resolve("run.sigmf-data");
        byte[] whole = Files.readAllBytes(data);
        ByteArrayOutputStream cut = new ByteArrayOutputStream();
        int at = 0;
        for (int n = 9; n >= 0; n--) {
            List<String> frame = good.get(good.size() - 1 - 2 * n);
            int start = 2 * Integer.parseInt(frame.get(5));
            cut.write(whole, at, start - at);
            at = start + 2 * Integer.parseInt(frame.get(6));
        }
        cut.write(whole, at, whole.length - at);
        Files.write(data, cut.toByteArray());
        JsonNode shorter = Run.of("measure --json --radio {}", run).done();
        assertEquals(
                live.get("frames_ok").asInt() - 10, shorter.get("frames_ok").asInt());
        assertEquals(
                live.get("frames_missing").asInt() + 10,
                shorter.get("frames_missing").asInt());
        Run.of("measure {} --seed 6", run).assertFails(1, "not this experiment's");
    }

    @Test
    void aFrameWithSamplesMissingIsLostAndSpoilsNoOtherFigure() throws IOException {
        Path run = folder.resolve("run.cs8");
        Path csv = folder.resolve("frames.csv");
        Run.of("measure --json --frames 6 --record {} --csv {}", run, csv).done();
        byte[] whole = Files.readAllBytes(run);
        int at = 2 * (Integer.parseInt(rows(csv).get(2).get(5)) + 20_000);
        System.arraycopy(whole, at + 6002, whole, at, whole.length - at - 6002);
        Files.write(run, whole);
        JsonNode result = Run.of("measure --json --frames 6 {}", run).done();
        assertEquals(1, result.get("frames_broken").asInt());
        assertEquals(1, result.at("/rows/0/lost").asInt());
        assertEquals(0, result.at("/rows/0/raw_ber").asDouble());
    }

    @Test
    void waveformsThatAdaptGetTheirFeedback() throws IOException {
        String command =
                "measure --json --waveform ofdm:loading=on --modulation 16qam --channel chafii --snr 18 --frames 6";
        double fed = Run.of(command).done().at("/rows/0/raw_ber").asDouble();
        double blind = Run.of(command + " --feedback none")
                .done()
                .at("/rows/0/raw_ber")
                .asDouble();
        assertTrue(fed < blind / 2, fed + " against " + blind);
    }

    @Test
    void aStoredMeasurementStillDecodes() throws IOException {
        JsonNode result =
                Run.of("measure --json {}", GOLDEN.resolve("measure-v1")).done();
        assertEquals(4, result.get("frames_ok").asInt());
        assertEquals(List.of("ofdm", "wht"), result.get("rows").findValuesAsText("waveform"));
    }

    @Test
    void aSavedChannelGivesTheGoodputOfItsRun() throws IOException {
        Path in = Files.write(folder.resolve("in"), Fixtures.bytes(300_000, 1));
        Path out = folder.resolve("out");
        Path channel = folder.resolve("channel.json");
        JsonNode first = Run.of(
                        "link {} -o {} --json --channel etu --doppler 5 --snr 20 --record {}",
                        in,
                        out,
                        folder.resolve("rec"))
                .done();
        Run.of("receive --json --force --radio {} -o {} --save-channel {}", folder.resolve("rec"), out, channel)
                .done();
        JsonNode again = Run.of("link {} -o {} --json --force --channel {}", in, out, channel)
                .done();
        assertEquals(
                1,
                again.get("goodput_bps").asDouble() / first.get("goodput_bps").asDouble(),
                0.1);
        assertEquals(first.get("snr_db").asDouble(), again.get("snr_db").asDouble(), 0.5);
    }

    @Test
    void aSavedChannelHasTheResponseThatWasSimulated() throws IOException {
        Path channel = folder.resolve("channel.json");
        Run.of("measure --json --channel chafii --snr 30 --frames 4 --save-channel {}", channel)
                .done();
        JsonNode truth = Run.of("plan --json --channel chafii").done().get("gain_db");
        JsonNode saved = Run.of("plan --json --channel {}", channel).done().get("gain_db");
        assertEquals(128, saved.size());
        for (int k = 0; k < 128; k++) {
            assertEquals(
                    Decibels.toAmplitude(truth.get(k).asDouble()),
                    Decibels.toAmplitude(saved.get(k).asDouble()),
                    0.04,
                    "subcarrier " + k);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "measure --tx-radio hackrf:1|needs --frequency",
                "measure --tx-radio hackrf:1 --frequency 915M --snr 3|is for simulated air",
                "measure --tx-radio hackrf:1 --frequency 915M --csv x.csv|is for the receiving end",
                "measure --tx-gain 0:3:9|is for real radios",
                "measure --frames 1e6|at most 200000",
                "measure --frame-bytes 30000|holds at most",
                "measure --feedback air|udp://",
                "measure run --tx-radio hackrf|not both"
            })
    void badUsageIsOneLine(String command, String cause) {
        Run.of(command).assertFails(2, cause);
    }
}
