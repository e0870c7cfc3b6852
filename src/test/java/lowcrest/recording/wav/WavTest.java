package lowcrest.recording.wav;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.ReadOptions;
import lowcrest.recording.Recording;
import lowcrest.recording.Recordings;
import lowcrest.recording.SampleSource;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.InputFiles;
import lowcrest.recording.format.Request;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files are spelled in hexadecimal, with chunk names in angle brackets. */
class WavTest {
    private static final String STEREO_16 = "<fmt >10000000 0100 0200 80bb0000 00ee0200 0400 1000";
    private static final String SAMPLES = "0040 00c0 0020 0080 0000 0010";
    private static final float[] VALUES = {0.5f, -0.5f, 0.25f, -1, 0, 0.125f};

    @TempDir
    Path folder;

    private Path wav(String chunks) throws IOException {
        StringBuilder hex = new StringBuilder();
        String[] parts = ("<RIFF>00000000<WAVE>" + chunks).split("[<>]", -1);
        for (int n = 0; n < parts.length; n++) {
            hex.append(
                    n % 2 == 1
                            ? HexFormat.of().formatHex(parts[n].getBytes(StandardCharsets.US_ASCII))
                            : parts[n].replace(" ", ""));
        }
        return Files.write(folder.resolve("a.wav"), HexFormat.of().parseHex(hex));
    }

    @ParameterizedTest
    @CsvSource({
        "<LIST>03000000 01020300 <data>0c000000" + SAMPLES + "<LIST>02000000 0102, ''",
        "<data>04000000 0040 00c0 <kiwi>02000000 0000 <data>08000000 0020 0080 0000 0010, ''",
        "<ds64>1c000000 0000000000000000 0c00000000000000 0300000000000000 00000000 <data>ffffffff" + SAMPLES
                + "<LIST>00000000, ''",
        "<data>00000000" + SAMPLES + ", longer than its header",
        "<data>04000000" + SAMPLES + ", longer than its header",
        "<data>ffffffff" + SAMPLES + ", shorter than its header",
        "<data>00100000" + SAMPLES + ", shorter than its header"
    })
    void theSamplesAreFoundWhateverTheSizesSay(String chunks, String warning) throws IOException {
        Path file = wav(STEREO_16 + chunks);
        assertArrayEquals(VALUES, Recordings.read(file).warning(warning).values());

        Request request = new Request("pipe", Optional.empty(), "", new HashSet<>(), new InputFiles());
        Bytes pipe = request.files().stream("pipe", new ByteArrayInputStream(Files.readAllBytes(file)));
        Samples piped = new Samples(4);
        assertEquals(
                3, new WavFormat().read(request, pipe).signal().passes().start().read(piped));
        assertArrayEquals(new float[] {-0.5f, -1, 0.125f, 0}, piped.im);
        assertEquals(warning.isEmpty(), request.warnings().isEmpty());
    }

    @ParameterizedTest
    @CsvSource({
        "<fmt >10000000 0100 0200 80bb0000 00000000 0200 0800 <data>06000000 c040 a000 8090",
        "<fmt >28000000 feff 0200 80bb0000 00000000 0600 1800 1600 1800 03000000 01000000000010008000 00aa00389b71"
                + "<data>12000000 000040 0000c0 000020 000080 000000 000010"
    })
    void otherWidthsAreScaledAlike(String chunks) throws IOException {
        assertArrayEquals(VALUES, Recordings.read(wav(chunks)).warning("").values());
    }

    @ParameterizedTest
    @CsvSource({
        "24000000 0000000000000000000000000000000000000000000000000000000000000000 60566c00",
        "20000000 <?xml RadioCenterFreq=\"7100000\"  >"
    })
    void theFrequencyMayFollowTheSamples(String auxi) throws IOException {
        Metadata metadata = Recordings.read(wav(STEREO_16 + "<data>0c000000" + SAMPLES + "<auxi>" + auxi))
                .warning("")
                .metadata();
        assertEquals(Metadata.of(OptionalDouble.of(48e3), OptionalDouble.of(7.1e6)), metadata);
    }

    @Test
    void whatIsNotIqIsNamed() throws IOException {
        Recordings.assertRefused(
                wav(STEREO_16.replace("0100 0200", "0100 0100") + "<data>00000000"), "", "single real channel");
        Recordings.assertRefused(
                wav(STEREO_16.replace("0100 0200", "0700 0200") + "<data>00000000"), "", "WAV format 7");
        Recordings.assertRefused(wav(STEREO_16), "", "cut short");
    }

    private ByteBuffer written(Datatype type, OptionalDouble centreHz, long mostRiffBytes) throws IOException {
        Path file = folder.resolve("a.wav");
        Metadata metadata = Metadata.of(OptionalDouble.of(2e6), centreHz);
        Samples tone = Fixtures.tone(200_000, 0.0123, 0.5);
        try (FileChannel channel = FileChannel.open(
                file, StandardOpenOption.CREATE_NEW, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            WavSink sink = new WavSink(channel, type, metadata, mostRiffBytes);
            sink.write(tone, tone.capacity());
            sink.finish(metadata);
        }
        Recordings.Read read = Recordings.read(file).warning("");
        Fixtures.assertClose(tone, read.samples(), tone.capacity(), 3e-5f);
        assertEquals(metadata, read.metadata());
        return ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static String id(ByteBuffer file, int at) {
        return StandardCharsets.US_ASCII.decode(file.slice(at, 4)).toString();
    }

    /** SDR++ and SDRangel read these places with no search, and play all that follows the header. */
    @ParameterizedTest
    @CsvSource({"cs16, 0, 44", "cs16, 915e6, 216", "cf32, 0, 44", "cf32, 915e6, 220"})
    void theHeaderIsWhereRigidReadersLook(String type, double centreHz, int headerBytes) throws IOException {
        Datatype stored = Datatype.named(type).orElseThrow();
        ByteBuffer file = written(stored, Metadata.known(centreHz), Long.MAX_VALUE);
        assertEquals("fmt ", id(file, 12));
        assertEquals(16, file.getInt(16));
        assertEquals(2_000_000, file.getInt(24));
        assertEquals(centreHz > 0 ? "auxi" : "data", id(file, 36));
        assertEquals("data", id(file, headerBytes - 8));
        assertEquals(headerBytes + 200_000 * stored.sampleBytes(), file.limit());
    }

    @Test
    void aPlainHeaderMakesRoomForRf64() throws IOException {
        ByteBuffer file = written(Datatype.CF32, OptionalDouble.empty(), 1000);
        assertEquals("RF64ds64", id(file, 0) + id(file, 12));
        assertEquals(file.limit() - 8, file.getLong(20));
    }

    /** The first 4 GiB are a hole in the file. */
    @Test
    void aFileTurnsIntoRf64PastFourGibibytes() throws IOException {
        Path file = folder.resolve("a.wav");
        long skipped = 1L << 29;
        try (FileChannel channel = FileChannel.open(
                file,
                StandardOpenOption.CREATE_NEW,
                StandardOpenOption.SPARSE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE)) {
            Metadata metadata = Metadata.of(OptionalDouble.of(1e6), OptionalDouble.of(915e6));
            WavSink sink = new WavSink(channel, Datatype.CF32, metadata) {
                {
                    samples = skipped;
                }
            };
            channel.position(channel.position() + 8 * skipped);
            sink.write(Fixtures.noise(10, 1), 10);
            sink.finish(metadata);
            ByteBuffer head = Bytes.of(channel).at(0, 44);
            assertEquals("RF64ÿÿÿÿWAVEds64", Bytes.of(channel).text(0, 16));
            assertEquals(channel.size() - 8, head.getLong(20));
            assertEquals(8 * (skipped + 10), head.getLong(28));
        }
        try (Recording recording = Recording.open(file, ReadOptions.NONE)) {
            SampleSource source = recording.read();
            Samples last = new Samples(11);
            assertEquals(skipped, source.skip(skipped));
            assertEquals(10, source.read(last));
            Fixtures.assertClose(Fixtures.noise(10, 1), last, 10, 0);
            assertEquals(0, recording.warnings().size());
        }
    }
}
