package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import lowcrest.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordingCommandsTest {
    private static final Path GOLDEN = Path.of("captures/simulated-etu").toAbsolutePath();

    /** Three taps, a clock 40 ppm off, a carrier 96 kHz off and 20 dB of SNR, with a second of noise at each end. */
    private static final String CHANNEL_MODEL = """
            from gnuradio import blocks, channels, gr
            import numpy as np
            x = np.fromfile("sent.sigmf-data", np.complex64)
            quiet = np.zeros(8_000_000, np.complex64)
            np.concatenate([quiet, x, quiet]).tofile("padded")
            sigma = float(np.sqrt(4 * np.mean(abs(x) ** 2) / 100))
            model = channels.channel_model(sigma, 96e3 / 8e6, 1 + 40e-6, [0.8, 0.5j, -0.33], 1)
            graph, sink = gr.top_block(), blocks.file_sink(8, "sent.sigmf-data")
            graph.connect(blocks.file_source(8, "padded"), model, sink)
            graph.run()
            sink.close()
            """;

    @TempDir
    Path folder;

    private Path send(String options) throws IOException {
        Files.write(folder.resolve("in"), Fixtures.bytes(20_000, 1));
        JsonNode sent = Run.of("send {} --radio {} --json " + options, folder.resolve("in"), folder.resolve("sent"))
                .done();
        assertEquals(8 * sent.get("samples").asLong(), Files.size(folder.resolve("sent.sigmf-data")));
        return folder.resolve("sent");
    }

    private Run receive(Path recording) {
        return Run.of("receive --radio {} -o {} --json", recording, folder.resolve("out"));
    }

    /** In a JVM of its own with no vector module, so this is also the scalar twins' test. */
    @Test
    void theGoldenRecordingStillDecodes() throws Exception {
        JsonNode heard = Run.process(
                        folder, Run.java("-Xmx128m -Duser.language=de", "receive --radio {} -o out --json", GOLDEN))
                .done();
        assertEquals(-1, Files.mismatch(Path.of("captures/message.txt"), folder.resolve("out")));
        assertEquals(96e3, heard.get("cfo_hz").asDouble(), 100);
    }

    @Test
    void aRecordingNamesItsOwnProfile() throws IOException {
        receive(send("--profile wide --waveform wht --modulation 64qam --pa rapp --dpd off"))
                .done();
        assertEquals(-1, Files.mismatch(folder.resolve("in"), folder.resolve("out")));
    }

    @Test
    @Tag("on-17")
    @Tag("slow")
    void aRecordingSurvivesGnuRadiosChannelModel() throws Exception {
        Python.require(folder, "gnuradio.channels");
        Path recording = send("--seed 1");
        Python.run(folder, CHANNEL_MODEL);
        JsonNode heard = receive(recording).done();
        assertEquals(-1, Files.mismatch(folder.resolve("in"), folder.resolve("out")));
        assertEquals(96e3, heard.get("cfo_hz").asDouble(), 20);
        assertEquals(40, heard.get("clock_ppm").asDouble(), 1);
    }

    @Test
    void aRecordingCutShortDeliversNothingAndSaysWhy() throws IOException {
        Path recording = send("--seed 1");
        try (FileChannel data = FileChannel.open(folder.resolve("sent.sigmf-data"), StandardOpenOption.WRITE)) {
            data.truncate(data.size() / 16 * 8 + 3);
        }
        Run run = receive(recording);
        assertEquals(1, run.exit());
        assertTrue(run.err().contains("middle of a sample") && run.err().contains("not the file's end"), run.err());
        assertFalse(Files.exists(folder.resolve("out")));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ci8 | ri16_le | single real channel",
                "8000000.0 | 2400000 | 2.4 MS/s is too slow",
                "\"global\" | global | not valid JSON",
                "\"128\" | \"1e9\" | power of two",
                "\"core:recorder\": \"lowcrest\" | \"core:dataset\" : \"../r\" | in the same folder"
            })
    void badMetadataIsNamed(String original, String replacement, String cause) throws IOException {
        Files.writeString(
                folder.resolve("r.sigmf-meta"),
                Files.readString(Path.of(GOLDEN + ".sigmf-meta")).replace(original, replacement));
        Files.copy(Path.of(GOLDEN + ".sigmf-data"), folder.resolve("r.sigmf-data"));
        receive(folder.resolve("r")).assertFails(2, cause);
    }

    @Test
    void aMissingPartnerIsNamed() throws IOException {
        receive(folder.resolve("r")).assertFails(2, "no recording");
        Files.copy(Path.of(GOLDEN + ".sigmf-meta"), folder.resolve("r.sigmf-meta"));
        receive(folder.resolve("r")).assertFails(2, "r.sigmf-data");
    }
}
