package lowcrest.recording.text;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import lowcrest.recording.Recordings;
import lowcrest.recording.Recordings.Read;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Settings above the samples, and times beside them. In these tables a slash ends a line. */
class InstrumentTablesTest {
    private static final Path SAVED = Path.of("src/test/resources/saved");
    private static final int ROWS = 5000;
    private static final String SAMPLES = "0.5,-0.25/0.125,1/".repeat(10);

    @TempDir
    Path folder;

    private Path table(String text) throws IOException {
        return Files.writeString(folder.resolve("t.csv"), text.replace('/', '\n'));
    }

    /** Longer than the part that the layout is learnt from. */
    private Path timed(String header, String rowFormat, IntToDoubleFunction time) throws IOException {
        StringBuilder text = new StringBuilder(header + "/");
        for (int n = 0; n < ROWS; n++) {
            text.append(String.format(Locale.ROOT, rowFormat + "/", time.applyAsDouble(n), Math.cos(n), Math.sin(n)));
        }
        return table(text.toString());
    }

    private static OptionalDouble stated(double hz) {
        return hz > 0 ? OptionalDouble.of(hz) : OptionalDouble.empty();
    }

    @ParameterizedTest
    @CsvSource({
        "vsa.csv, 915e6, ''",
        "tek_rsa.csv, 915e6, ''",
        "rs_simple.csv, 915e6, ''",
        "ks_scope.csv, 0, ''",
        "tek_mso.csv, 0, ''",
        "time_gap.csv, 0, has 1 ms missing after sample 1000"
    })
    void savedFilesOpenWithTheirRateCentreAndScale(String name, double centreHz, String warning) throws IOException {
        Read read = Recordings.read(SAVED.resolve(name)).warning(warning);
        float[] values = read.values();
        assertEquals(2 * 2000, values.length);
        assertArrayEquals(new float[] {0.015625f, 0.203125f}, Arrays.copyOf(values, 2));
        double energy = 0;
        for (float value : values) {
            energy += value * value;
        }
        assertEquals(-13.0, 10 * Math.log10(energy / 2000), 0.05);
        assertEquals(stated(10e6), read.metadata().sampleRateHz());
        assertEquals(stated(centreHz), read.metadata().frequencyHz());
    }

    @ParameterizedTest
    @CsvSource({"time_volt_scope.csv, single real channel", "amp_deg.csv, magnitude and phase"})
    void savedFilesThatAreNotIAndQAreRefused(String name, String cause) {
        Recordings.assertRefused(SAVED.resolve(name), "", cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "InputCenter, 2.4e9/XDelta, 1.25e-7/XUnit, \"Sec\"/YUnit, \"V\" | 8e6 | 2.4e9",
                "InputCenter,0/XDelta,3.2552083333333335E-08/Y, | 30.72e6 | 0",
                "Format,complex/Ch1_Clock[Hz],3.2E+007/Ch1_CenterFrequency[Hz],1e9/End/IQ Analyzer_I,IQ Analyzer_Q | 32e6 | 1e9",
                "Ch1_Clock[Hz],1e6/Ch2_Clock[Hz],2e6/I,Q | 0 | 0",
                "Frequency,915/I,Q | 0 | 0",
                "SamplingFrequency,10,MHz/I,Q | 0 | 0",
                "2000000,0 | 2e6 | 0",
                "# Source: bench/1e7,9.15e8 | 1e7 | 915e6"
            })
    void settingsCountOnlyWhereTheyAreClear(String settings, double rateHz, double centreHz) throws IOException {
        Read read = Recordings.read(table(settings + "/" + SAMPLES)).warning("");
        assertEquals(40, read.values().length);
        assertEquals(0.5f, read.values()[0]);
        assertEquals(stated(rateHz), read.metadata().sampleRateHz());
        assertEquals(stated(centreHz), read.metadata().frequencyHz());
    }

    @ParameterizedTest
    @CsvSource({"32767, 1", "2147483647, 0"})
    void anImpulseIsNotARate(float first, int later) throws IOException {
        assertEquals(
                first, Recordings.read(table(first + ",0/" + later + ",0/0,0")).values()[0]);
    }

    @Test
    void aRateAndACentreAloneAreNoSample() throws IOException {
        assertEquals(0, Recordings.read(table("1.0E+007;9.15E+008;")).values().length);
    }

    @Test
    void aStatedScaleAndLengthCount() throws IOException {
        assertEquals(
                2, Recordings.read(table("XDelta,1e-6/YScale,4/Y/" + SAMPLES)).values()[0]);
        Recordings.read(table("SamplingFrequency,1e6/NumberSamples,21/" + SAMPLES))
                .warning("shorter than");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "XDelta,1000/XDomain,1/Y | spectrum",
                "XDelta,1000/XUnit,Hz/Y | spectrum",
                "YUnit,dBm/Y | magnitudes",
                "Format,polar/Ch1_I,Ch1_Q | magnitudes",
                "I (dB),Q (dB) | magnitude and phase",
                "a,b/V,rad | magnitude and phase",
                "# rho  Theta | magnitude and phase",
                "Level_dBFS,x | magnitude and phase",
                "[Hz],FFT[dBm] | spectrum",
                "in s,CH1 in V | single real channel",
                "Sample,Value | single real channel",
                "CH2,CH1 | out of order",
                "1e-7,XDelta/,Y | in reverse",
                "1e7,-5 | neither a sample nor a rate"
            })
    void aHeaderThatNamesSomethingElseIsRefused(String header, String cause) throws IOException {
        Recordings.assertRefused(table(header + "/" + SAMPLES), "", cause);
    }

    @Test
    void partsAgainstFrequencyAreASpectrumUnlessItStandsStill() throws IOException {
        Recordings.assertRefused(timed("Freq (Hz),Real,Imag", "%.0f,%f,%f", n -> 1e9 + n), "", "spectrum");
        Recordings.read(timed("Freq (Hz),Real,Imag", "%.0f,%f,%f", n -> 1e9)).warning("");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Time (us),I,Q | %.3f | 0.125 | 8e6",
                "t_ns,a,b | %.0f | 50 | 20e6",
                "time,ch1,ch2/ms,V,V | %s | 0.002 | 500e3",
                "time,I,Q | %s | 1e-7 | 10e6",
                "time,I,Q | %.7f | 1e-7 | 10e6",
                "time,I,Q | %.1f | 0.1 | 0",
                "n,I,Q | %.0f | 1 | 0",
                "# no header | %e | 1e-7 | 0"
            })
    void timesGiveTheRateIfTheirUnitIsKnown(String header, String format, double step, double rateHz)
            throws IOException {
        Read read = Recordings.read(timed(header, format + ",%f,%f", n -> (n - 100) * step));
        assertEquals(stated(rateHz), read.warning("").metadata().sampleRateHz());
        assertEquals(1, read.values()[0]);
    }

    /** With three digits most times are the same as the one before. */
    @ParameterizedTest
    @CsvSource({"%.4e, 30.72e6", "%.2e, 4e6", "%.7f, 9.6e6", "%.7f, 7e6"})
    void roundedTimesGiveTheRateAndNoGaps(String format, double rateHz) throws IOException {
        Read read = Recordings.read(timed("Time (s),I,Q", format + ",%f,%f", n -> 1e-4 + n / rateHz));
        assertEquals(stated(rateHz), read.warning("rounded times").metadata().sampleRateHz());
    }

    @ParameterizedTest
    @CsvSource({
        "%.7f, 10, 1, has 0.0001 ms missing after sample 10",
        "%.7f, 4000, 1, has 0.0001 ms missing after sample 4000",
        "%s, 4000, 25000, has 2.5 ms missing after sample 4000",
        "%e, 300, -300, starts again after sample 300"
    })
    void aJumpInTheTimesIsWarnedOf(String format, int at, int lost, String warning) throws IOException {
        Read read = Recordings.read(timed("Time (s),I,Q", format + ",%f,%f", n -> (n < at ? n : n + lost) * 1e-7));
        assertEquals(stated(10e6), read.warning(warning).metadata().sampleRateHz());
    }

    @Test
    void manyGapsMakeFewWarnings() throws IOException {
        List<String> warnings = Recordings.read(timed("n,I,Q", "%.0f,%f,%f", n -> n + Math.floor(n / 200.0)))
                .warnings();
        assertEquals(4, warnings.size(), warnings.toString());
        assertTrue(warnings.get(0).endsWith("has rows missing after sample 200"), warnings.get(0));
    }

    @Test
    void anUnnamedTimeIsNotIEvenIfRoundedOrBroken() throws IOException {
        Recordings.assertRefused(timed("", "%.4e,%f", n -> 1e-4 + n / 30.72e6), "", "single real channel");
        Recordings.assertRefused(timed("", "%e,%f", n -> (n < 500 ? n : n + 9000) * 1e-7), "", "single real channel");
    }

    @Test
    void interleavedValuesLeaveTheirTimesOut() throws IOException {
        Path file = table("TIME,CH1/0,0.5/1e-6,-0.25/2e-6,1/3e-6,2");
        assertArrayEquals(
                new float[] {0.5f, -0.25f, 1, 2},
                Recordings.read(file, Recordings.options("", "interleaved")).values());
    }
}
