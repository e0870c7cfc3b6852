package lowcrest.recording.tiq;

import static lowcrest.recording.Recordings.assertRefused;
import static lowcrest.recording.Recordings.latin;
import static lowcrest.recording.Recordings.read;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import lowcrest.recording.Capture;
import lowcrest.recording.Metadata;
import lowcrest.recording.Recordings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TiqTest {
    static final String TWO_ACQUISITIONS = "<DataSet><TimestampOffset units=\"Seconds\">0.5</TimestampOffset></DataSet>"
            + "<DataSet><TimestampOffset units=\"Seconds\">0.501</TimestampOffset></DataSet>";

    private static final float[] VOLTS = {0.25f, 0.5f, 0.75f, 1, 1.25f, 1.5f, 1.75f, 2};

    @TempDir
    Path folder;

    /** With four samples, whose counts are 1 to 8. */
    static byte[] file(int samplesEach, String dataSets) {
        String xml = """
                <DataFile offset="000001024" version="1.0">
                <DataSetsCollection xmlns="http://www.tektronix.com"><DataSets version="1"><DataDescription>
                <SamplingFrequency units="Hz">56000000</SamplingFrequency><NumberSamples>%d</NumberSamples>
                <SamplesType>IQ</SamplesType><NumberFormat>Int32</NumberFormat><Endian>Little</Endian>
                <Scaling>2.5E-01</Scaling></DataDescription>
                <ProductSpecific><Frequency units="Hz">2400000000</Frequency></ProductSpecific>%s
                </DataSets></DataSetsCollection><Setup><Frequency>1</Frequency></Setup></DataFile>""".formatted(samplesEach, dataSets);
        ByteBuffer file = ByteBuffer.allocate(1024 + 32).order(ByteOrder.LITTLE_ENDIAN);
        file.put(latin(xml)).position(1024);
        IntStream.rangeClosed(1, 8).forEach(file::putInt);
        return file.array();
    }

    private Path write(byte[] file) throws IOException {
        return Files.write(folder.resolve("a.tiq"), file);
    }

    @Test
    void countsBecomeVolts() throws IOException {
        Recordings.Read read = read(write(file(4, "<DataSet/>"))).warning("");
        assertArrayEquals(VOLTS, read.values());
        assertEquals(Metadata.of(OptionalDouble.of(56e6), OptionalDouble.of(2.4e9)), read.metadata());
    }

    @Test
    void theTimeBetweenAcquisitionsIsAGap() throws IOException {
        Recordings.Read read = read(write(file(2, TWO_ACQUISITIONS))).warning("lost samples in 1 place");
        assertArrayEquals(VOLTS, read.values());
        List<Capture> captures = read.metadata().captures();
        assertEquals(56_000 - 2, captures.get(1).lostSince(captures.get(0)));
    }

    @Test
    void aWrongLengthIsToldOf() throws IOException {
        read(write(file(5, ""))).warning("shorter than its header");
        read(write(file(3, ""))).warning("the rest was left out");
    }

    @Test
    void aGeneratorsRealWaveformIsRefused() throws IOException {
        String text = new String(file(4, ""), StandardCharsets.ISO_8859_1).replace(">IQ<", ">AWGWaveformSample<");
        assertRefused(write(latin(text)), "", "AWGWaveformSample");
    }
}
