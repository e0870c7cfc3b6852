package lowcrest.recording.iqtar;

import static lowcrest.recording.Recordings.assertRefused;
import static lowcrest.recording.Recordings.latin;
import static lowcrest.recording.Recordings.read;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import lowcrest.recording.Metadata;
import lowcrest.recording.Recordings;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IqTarTest {
    @TempDir
    Path folder;

    /** Describes the four 16-bit numbers of {@link #archive}. */
    static String xml(String format, int channels) {
        return """
                <?xml version="1.0" encoding="UTF-8"?>
                <RS_IQ_TAR_FileFormat fileFormatVersion="2"><Samples>%d</Samples><Clock unit="Hz">3.2e+007</Clock>
                <Format>%s</Format><DataType>int16</DataType><ScalingFactor unit="V">0.5</ScalingFactor>
                <NumberOfChannels>%d</NumberOfChannels><DataFilename>a.int16</DataFilename>
                <UserData><RohdeSchwarz><SpectrumAnalyzer><CenterFrequency unit="Hz">13250000000.0</CenterFrequency>
                </SpectrumAnalyzer></RohdeSchwarz></UserData></RS_IQ_TAR_FileFormat>""".formatted(2 / channels, format, channels);
    }

    static byte[] archive(String xml) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
            for (String[] file : new String[][] {{"a.xml", xml}, {"a.int16", "\1\0\2\0\3\0\374\377"}}) {
                TarArchiveEntry entry = new TarArchiveEntry(file[0]);
                entry.setSize(file[1].length());
                tar.putArchiveEntry(entry);
                tar.write(latin(file[1]));
                tar.closeArchiveEntry();
            }
        }
        return bytes.toByteArray();
    }

    private Path write(String xml) throws IOException {
        return Files.write(folder.resolve("a.iq.tar"), archive(xml));
    }

    @Test
    void countsBecomeVoltsAndChannelsAreInterleaved() throws IOException {
        Recordings.Read read =
                read(write(xml("complex", 2)), Recordings.options("", "1")).warning("");
        assertArrayEquals(new float[] {1.5f, -2}, read.values());
        assertEquals(Metadata.of(OptionalDouble.of(32e6), OptionalDouble.of(13.25e9)), read.metadata());
    }

    @Test
    void anAnalysersOldTarHeaderHasNoMagicNumber() throws IOException {
        byte[] tar = archive(xml("complex", 1));
        Arrays.fill(tar, 257, 512, (byte) 0);
        Arrays.fill(tar, 148, 156, (byte) ' ');
        int sum = IntStream.range(0, 512).map(n -> tar[n]).sum();
        ByteBuffer.wrap(tar).put(148, latin("%6o\0".formatted(sum)));
        assertArrayEquals(
                new float[] {0.5f, 1, 1.5f, -2},
                read(Files.write(folder.resolve("a.bin"), tar)).values());
    }

    @Test
    void whatIsNotIqIsNamed() throws IOException {
        assertRefused(write(xml("polar", 1)), "", "magnitude and phase");
        assertRefused(write(xml("real", 1)), "", "single real channel");
        assertRefused(write(xml("real", 2)), "", "real channels");
    }

    @Test
    void noEntityIsFetched() throws IOException {
        Path rate = Files.writeString(folder.resolve("rate"), "5");
        String xml = xml("complex", 1)
                .replace("?>", "?><!DOCTYPE x [<!ENTITY e SYSTEM \"" + rate.toUri() + "\">]>")
                .replace("3.2e+007", "&e;");
        assertRefused(write(xml), "", "not plain, well-formed XML");
    }

    @Test
    void xmlHasLimits() throws IOException {
        for (String extra : List.of("<a>".repeat(64), "<a/>".repeat(200_000))) {
            assertRefused(write(xml("complex", 1).replace("<UserData>", extra)), "", "200000 elements or 64 levels");
        }
        assertRefused(write(xml("complex", 1) + " ".repeat(16 << 20)), "", "16 MiB of XML");
    }
}
