package lowcrest.recording.text;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.recording.Recordings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these tables a slash ends a line. */
class TextTest {
    private static final float[] VALUES = {0.5f, -0.002f, 1, 2, -1500, 0};

    @TempDir
    Path folder;

    private Path table(String text) throws IOException {
        return Files.writeString(folder.resolve("t.csv"), text.replace('/', '\n'));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.5,-0.002/1,2/-1500,0",
                "I,Q/0.5,-2e-3/1,2/-1.5E+03,0/",
                "I;Q/0,5;-0,002/1;2/-1500;0/",
                "0,5 -0,002/1 2/-1500 0/",
                "I\tQ\r/0.5\t-0.002\r/1\t2\r/-1500\t0\r/",
                "Bench run 7, 3 June/Points,3//I,Q/0.5,-0.002//,/1,2/-1500,0//",
                "3/I,Q/V,V/0.5,-0.002/1,2/-1500,0",
                ",I,Q/0,0.5,-0.002/1,1,2/2,-1500,0",
                ",0,1/0,0.5,-0.002/1,1,2/2,-1500,0",
                "1,0.5,-0.002/2,1,2/3,-1500,0",
                "Q,I/-0.002,0.5/2,1/0,-1500",
                "# Q I/-0.002,0.5/2,1/0,-1500",
                "i,imag,real/7,-0.002,0.5/3,2,1/9,0,-1500",
                "Time (s)  Quadrature (V)  In-phase (V)/0  -0.002  .5/1e-6  2.  +1/2e-6  0  -1500",
                "\"Q\" \"I\"/\"1\" -0.002 0.5/\"2\" 2 1/\"3\" 0 -1500",
                "when,note,I,Q/10:00:01,\"a, b\",0.5,-0.002/10:00:02,,1,2/10:00:03,c,-1500,0",
                "\"I\",\"Q\"/\"0,5\",\"−0,002\"/\"1\",\"2\"/\"-1500\",\"0\"",
                "I,Q/0.5,-0.002/I,Q/1,2 # joined/-1500,0",
                "0.5-2e-03i/1+2i/-1500",
                " (5e-01-2e-03j)/ (1+2j)/ (-1.5e+03+0j)",
                "0,5-0,002i/1+2i/-1500+0i",
                "n,x/0,0.5+-0.002j/1,1 + 2j/2,-1500",
                "0.5-0.002i,1+2i,-1500+0i",
                "0.5 - 0.002i   1 + 2i  -1500 + 0i",
                "(0.5,-0.002)/(1,2)/(-1500,0)"
            })
    void everySpellingGivesTheSameSamples(String text) throws IOException {
        assertArrayEquals(VALUES, Recordings.read(table(text)).warning("").values());
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "ISO-8859-1, false"})
    void everyEncodingGivesTheSameSamples(String encoding, boolean marked) throws IOException {
        String text = (marked ? "\uFEFF" : "") + "Q (µV);I (µV)\r\n-0,002;0,5\r\n2;1\r\n0;-1500\r\n";
        Path file = Files.write(folder.resolve("t.txt"), text.getBytes(Charset.forName(encoding)));
        assertArrayEquals(VALUES, Recordings.read(file).warning("").values());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0.5/0.25/1 | single real channel",
                "time,volts/0,0.5/1,0.25 | single real channel",
                "0,5/1,3/2,9/3,1/4,1/5,7/6,2/7,2 | single real channel",
                "mag,phase/1,0.5/2,0.1 | columns 'mag, phase'",
                "I,Q/1,2/3,x/5,6 | line 3, '3,x'",
                "I,Q/1,/3,4/5,6 | line 2",
                "I,Q/#DIV0!,#DIV0!/3,4/5,6 | line 2",
                "I,Q/1,2/3,4,5/5,6 | line 3",
                "0,5,0,25/0,1,0,75 | has 4 columns",
                "I_in,Q_in,I_out,Q_out/1,2,3,4 | `select`",
                "1,234;-567/-12;2,047 | thousands",
                "t;I;Q/0,5;518;1.232/1,5;3;4 | thousands",
                "I,Q/1,2/3,(4)/5,6 | line 3",
                "１,2/3,4/5,6 | line 1",
                "I,Q/about 1,2/3,4/5,6 | line 2",
                "Nothing here/at all | no rows of numbers"
            })
    void aTableThatIsBrokenOrUnclearIsRefused(String text, String cause) throws IOException {
        Recordings.assertRefused(table(text), "", cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "I_in,Q_in,I_out,Q_out/9,9,0.5,-0.002/9,9,1,2/9,9,-1500,0 | I_out,Q_out",
                "9,-0.002,0.5/9,2,1/9,0,-1500 | 2,1",
                "0.5/-0.002/1/2/-1500/0 | interleaved"
            })
    void selectSettlesWhatIsUnclear(String text, String select) throws IOException {
        assertArrayEquals(
                VALUES,
                Recordings.read(table(text), Recordings.options("", select)).values());
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.5,-0.002/1,2/-1500,0/0.7", "n,I,Q/1,0.5,-0.002/2,1,2/3,-1500,0/Total,-1498.5,1.998"})
    void aCutRowOrAFooterIsLeftOutWithAWarning(String text) throws IOException {
        assertArrayEquals(
                VALUES, Recordings.read(table(text)).warning("no sample").values());
    }

    @ParameterizedTest
    @ValueSource(strings = {",", " ", "\t"})
    void aRowMayBeOfAnyLength(String separator) throws IOException {
        String row =
                IntStream.range(0, 20_000).mapToObj(n -> n + " - " + n + ".5i").collect(Collectors.joining(separator));
        float[] values = Recordings.read(table(row)).warning("").values();
        assertEquals(40_000, values.length);
        for (int n = 0; n < 20_000; n++) {
            assertEquals(n, values[2 * n]);
            assertEquals(-n - 0.5f, values[2 * n + 1]);
        }
    }

    @Test
    void pandasNumbersAboveDecimalsAreNoSample() throws IOException {
        assertEquals(
                0.5f,
                Recordings.read(table("0,1/" + "0.5,1.0/".repeat(9)))
                        .warning("columns' numbers")
                        .values()[0]);
        assertEquals(
                0,
                Recordings.read(table("0,1/0.7,0.7/1,0/".repeat(9))).warning("").values()[0]);
    }

    @Test
    void utf16WithNoMarkIsRefused() throws IOException {
        Path file = Files.writeString(folder.resolve("t.txt"), "I,Q\n0.5,0.25\n", Charset.forName("UTF-16LE"));
        Recordings.assertRefused(file, "", "UTF-8");
    }

    @Test
    void textIsKnownWithoutItsEnding() throws IOException {
        Path file = Files.move(table("0.5,-0.002/1,2/-1500,0"), folder.resolve("t.dat"));
        assertArrayEquals(VALUES, Recordings.read(file).values());
    }
}
