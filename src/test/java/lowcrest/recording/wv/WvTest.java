package lowcrest.recording.wv;

import static lowcrest.recording.Recordings.assertRefused;
import static lowcrest.recording.Recordings.latin;
import static lowcrest.recording.Recordings.read;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.OptionalDouble;
import lowcrest.dsp.Samples;
import lowcrest.recording.Metadata;
import lowcrest.recording.Recordings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WvTest {
    static final String SEGMENTS = "{TYPE: SMU-MWV,0}{CLOCK:2e6}{MWV_SEGMENT_START:0,1}{MWV_SEGMENT_LENGTH:1,1}"
            + "{MWV_SEGMENT_CLOCK:2e6,1e6}{WAVEFORM-9:#\0\100\0\100\0\40\0\300}";

    @TempDir
    Path folder;

    private Path wv(String text) throws IOException {
        return Files.write(folder.resolve("a.wv"), latin(text));
    }

    @Test
    void bracesAmongBytesAreNoTagsAndTheClockMayComeLast() throws IOException {
        Recordings.Read read = read(wv("{TYPE: SMU-WV, 837236424}{CONTROL LIST WIDTH4-4:#}{}}\r\n"
                        + "{WAVEFORM-5: #}\0{\0}{CLOCK: 0.35e+08}"))
                .warning("");
        assertArrayEquals(new float[] {'}' / 32768f, '{' / 32768f}, read.values());
        assertEquals(35e6, read.metadata().sampleRateHz().orElseThrow());
    }

    @Test
    void aSegmentIsChosenAndHasItsOwnClock() throws IOException {
        assertRefused(wv(SEGMENTS), "", "`select`, from 0 to 1");
        Recordings.Read read = read(wv(SEGMENTS), Recordings.options("", "1")).warning("");
        assertArrayEquals(new float[] {0.25f, -0.5f}, read.values());
        assertEquals(1e6, read.metadata().sampleRateHz().orElseThrow());
    }

    @Test
    void whatCannotBeReadIsNamed() throws IOException {
        assertRefused(wv("{TYPE:SMU-WV}{WWAVEFORM-5:#abcd}"), "", "encrypted");
        assertRefused(wv("{TYPE:SMU-DL}{DATA LIST-2:#a}"), "", "'SMU-DL'");
        assertRefused(wv("{TYPE:SMU-WV}" + "{A:}".repeat(WvReader.MAX_TAGS)), "", "10000 tags");
        assertRefused(wv("{TYPE:SMU-WV}{A:" + " ".repeat(WvReader.MAX_TEXT_BYTES)), "", "16 MiB of text");
    }

    /** Powers of 1/4 and 1/16 have a mean of −8.06 dB and a peak of −6.02 dB. */
    @Test
    void aWrittenFileStatesItsLevelsAndLengths() throws IOException {
        Path file = folder.resolve("a.wv");
        Samples samples = new Samples(2);
        samples.re[0] = 0.5f;
        samples.im[1] = -0.25f;
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            WvSink sink = new WvSink(channel, 30.72e6);
            sink.write(samples, 2);
            sink.finish(Metadata.of(OptionalDouble.empty(), OptionalDouble.empty()));
        }
        String text = Files.readString(file, StandardCharsets.ISO_8859_1);
        assertEquals(
                "{TYPE:SMU-WV}{COMMENT:lowcrest}{LEVEL OFFS:8.061800,6.020600}{CLOCK:30720000}{SAMPLES:2}"
                        + "{EMPTYTAG-396:#" + " ".repeat(395) + "}{WAVEFORM-9:#\0\100\0\0\0\0\0\340}",
                text);
    }
}
