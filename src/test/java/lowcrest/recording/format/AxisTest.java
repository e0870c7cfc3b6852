package lowcrest.recording.format;

import static lowcrest.recording.Recordings.assertRefused;
import static lowcrest.recording.Recordings.read;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.IntToDoubleFunction;
import lowcrest.recording.Recordings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;

class AxisTest {
    private static final int ROWS = 5000;

    @TempDir
    Path folder;

    private Path save(MatFile contents) throws IOException {
        Path file = folder.resolve("a.mat");
        Mat5.writeToFile(contents, file.toFile());
        return file;
    }

    private Path columns(IntToDoubleFunction first, IntToDoubleFunction second) throws IOException {
        Matrix table = Mat5.newMatrix(ROWS, 2);
        for (int n = 0; n < ROWS; n++) {
            table.setDouble(n, 0, first.applyAsDouble(n));
            table.setDouble(n, 1, second.applyAsDouble(n));
        }
        return save(Mat5.newMatFile().addArray("x", table));
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "-1e-3, 1e-7", "1.7e9, 1e-7", "914e6, 1", "5, -1e-3"})
    void anAxisIsNeitherINorQUnlessTheUserSaysSo(double start, double step) throws IOException {
        assertRefused(columns(Math::sin, n -> start + n * step), "", "single real channel");
        Path file = columns(n -> start + n * step, Math::sin);
        assertRefused(file, "", "single real channel");
        assertEquals(ROWS, read(file, Recordings.options("", "0")).samples().capacity());
    }

    @Test
    void slowTonesRampsAndStepsAreSignals() throws IOException {
        read(columns(n -> Math.cos(n * 1e-3), n -> Math.sin(n * 1e-3))).warning("");
        read(columns(n -> n * 1e-4, n -> 0)).warning("");
        read(columns(n -> n < 100 ? 0 : 0.5, n -> 0.1)).warning("");
    }

    @Test
    void aComplexVectorBesideFrequenciesOrInHertzIsASpectrum() throws IOException {
        Path file =
                save(Mat5.newMatFile().addArray("S21", Mat5.newComplex(9, 1)).addArray("freq", Mat5.newMatrix(1, 9)));
        assertRefused(file, "", "a spectrum");
        assertEquals(9, read(file, Recordings.options("", "S21")).samples().capacity());
        assertRefused(
                save(Mat5.newMatFile().addArray("Y", Mat5.newComplex(9, 1)).addArray("XUnit", Mat5.newString("Hz"))),
                "",
                "a spectrum");
    }
}
