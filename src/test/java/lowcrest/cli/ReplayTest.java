package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import lowcrest.recording.Annotation;
import lowcrest.recording.Recordings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code receive} on recordings of other formats, rates and centres, and the annotations that it leaves. */
@Tag("on-17")
class ReplayTest {
    private static final String VALIDATE = """
            import glob, json, jsonschema, tarfile
            schema = json.load(open("SCHEMA"))
            files = [open(name) for name in glob.glob("*.sigmf-meta")]
            files.append(tarfile.open("a.sigmf").extractfile("a/a.sigmf-meta"))
            for file in files:
                jsonschema.validate(json.load(file), schema)
            print(len(files))
            """;

    @TempDir
    Path folder;

    @BeforeEach
    void writeInput() throws IOException {
        Files.write(folder.resolve("in"), Fixtures.bytes(3000, 1));
    }

    private Path send(String name) throws IOException {
        Run.of(
                        "send {} --radio {} --frequency 915M --frame-bytes 1000 --waveform ofdm --modulation qpsk --code conv-1/2 --json",
                        folder.resolve("in"),
                        folder.resolve(name))
                .done();
        return folder.resolve(name);
    }

    private Path convert(Path from, String name, String options) throws IOException {
        Run.of(("convert {} -o {} --json " + options).strip(), from, folder.resolve(name))
                .done();
        return folder.resolve(name);
    }

    private Run receive(Path recording, String options) {
        return Run.of(("receive --radio {} -o {} --force --json " + options).strip(), recording, folder.resolve("out"));
    }

    private JsonNode delivered(Path recording, String options) throws IOException {
        JsonNode result = receive(recording, options).done();
        assertEquals(-1, Files.mismatch(folder.resolve("in"), folder.resolve("out")));
        return result;
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.sigmf", "a.wav", "a.npy", "a.mat", "a.csv", "a.cu8"})
    void everyFormatCarriesAFile(String name) throws IOException {
        Path recording = send(name);
        boolean rateless = delivered(recording, "").get("sample_rate_hz").isNull();
        assertEquals(rateless, receive(recording, "").err().contains("taken to be the profile's 8 MS/s"));
    }

    @Test
    void framesAreFoundAndAnnotatedAtAnotherRateAndCentre() throws IOException {
        Path sent = send("sent");
        Path wide = convert(sent, "wide", "--resample 20M --shift 6M");
        receive(wide, "").assertFails(1, "no frame");
        receive(wide, "--frequency 919M").assertFails(2, "does not hold a signal");
        JsonNode heard = delivered(wide, "--frequency 915M --annotate");
        assertEquals(-6e6, heard.get("tuning_offset_hz").asDouble());

        delivered(sent, "--annotate");
        Recordings.Read original = Recordings.read(sent);
        List<Annotation> plain = original.metadata().annotations();
        List<Annotation> notes = Recordings.read(wide).metadata().annotations();
        assertEquals(heard.get("frames_ok").asInt(), notes.size());
        for (int n = 0; n < notes.size(); n++) {
            Annotation note = notes.get(n);
            assertEquals(2.5 * (double) plain.get(n).start(), (double) note.start(), 6);
            assertEquals(
                    2.5 * (double) plain.get(n).count().orElseThrow(),
                    (double) note.count().orElseThrow(),
                    6);
            assertEquals(914e6, note.band().orElseThrow().lowerHz(), 100);
            assertEquals(916e6, note.band().orElseThrow().upperHz(), 100);
            assertTrue(note.other().get("core:label").toString().matches("ofdm qpsk conv-1/2, [\\d.]+ dB, CRC ok"));
        }
        // The boxes hold the signal, and little else.
        Samples x = original.samples();
        for (Annotation note : plain) {
            int start = (int) note.start();
            int count = (int) note.count().orElseThrow();
            assertTrue(x.power(start + 64) > 0 && x.power(start + count - 64) > 0);
            x.clear(start, count);
        }
        assertTrue(IntStream.range(0, x.capacity()).filter(n -> x.power(n) > 0).count() < 32L * plain.size());
    }

    @Test
    void aDamagedFrameIsAnnotatedAsSuch() throws IOException {
        Samples x = Recordings.read(send("sent")).samples();
        delivered(folder.resolve("sent"), "--annotate");
        Annotation first =
                Recordings.read(folder.resolve("sent")).metadata().annotations().get(0);
        int count = (int) first.count().orElseThrow();
        x.clear((int) first.start() + count / 4, 6 * count / 10); // more than a code of half rate can fill in
        Path damaged = Recordings.write(folder.resolve("damaged.cf32"), x);
        assertEquals(1, receive(damaged, "--annotate").exit());
        Annotation note = Recordings.read(damaged).metadata().annotations().get(0);
        assertEquals(false, note.other().get("lowcrest:crc_ok"));
        assertEquals(-1e6, note.band().orElseThrow().lowerHz(), 1000); // most of its training is gone
    }

    @Test
    void annotatingKeepsWhatWasThere() throws IOException {
        Path sent = send("sent");
        Path meta = folder.resolve("sent.sigmf-meta");
        String theirs = "{\"core:sample_start\": 99, \"x:id\": 12345678901234567890.10, \"core:label\": \"é\"}";
        Files.writeString(
                meta, Files.readString(meta).replace("\"annotations\": []", "\"annotations\": [" + theirs + "]"));
        int frames = delivered(sent, "--annotate").get("annotations").asInt();
        String once = Files.readString(meta);
        delivered(sent, "--annotate");
        assertEquals(once, Files.readString(meta));
        assertEquals(
                frames + 1, new ObjectMapper().readTree(once).get("annotations").size());
        assertTrue(once.contains("12345678901234567890.10") && once.contains("é"), once);

        receive(sent, "--annotate --subcarriers 64").assertFails(1, "no frame");
        receive(convert(sent, "sent.cf32", ""), "--annotate").assertFails(2, "is not about");
        receive(convert(sent, "a.wav", ""), "--annotate").assertFails(2, "SigMF pair first");
        assertEquals(once, Files.readString(meta));
    }

    @Test
    void allOurMetadataFitsTheSchema() throws Exception {
        Path schema = ConvertCommandTest.REAL.resolve("sigmf-schema.json");
        Fixtures.require(Files.exists(schema), schema.toString());
        Python.require(folder, "jsonschema");
        Path sent = send("sent");
        delivered(convert(sent, "raw.cs16", "--shift 1M"), "--tuning-offset -1M --annotate");
        delivered(sent, "--annotate");
        convert(sent, "a.sigmf", "--skip 100 --resample 5M --datatype cu16_be");
        convert(ConvertCommandTest.REAL.resolve("sigmf_logo"), "logo", "--start 2 --frequency 1M");
        assertEquals(
                "4",
                Python.run(folder, VALIDATE.replace("SCHEMA", schema.toString()))
                        .strip());
    }
}
