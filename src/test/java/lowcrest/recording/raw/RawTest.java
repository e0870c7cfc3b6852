package lowcrest.recording.raw;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalDouble;
import lowcrest.Fixtures;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.recording.Datatype;
import lowcrest.recording.Origin;
import lowcrest.recording.ReadOptions;
import lowcrest.recording.Recording;
import lowcrest.recording.Recordings;
import lowcrest.recording.Stated;
import lowcrest.recording.format.Codec;
import lowcrest.recording.format.FileName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RawTest {
    private static final List<String> TYPES = List.of("cs8", "cu8", "cs16", "cf32", "cf64");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "g001_433.92M_250k.cu8, 250e3, 433.92e6",
        "rtlsdr_868.625M_2M4_issue48.cu8, 2.4e6, 868.625e6",
        "x_915MHz_2Msps.cs8, 2e6, 915e6",
        "gqrx_20220321_213549_434000000_1200000_fc.raw, 1.2e6, 434e6",
        "f1815.3_s19.2_bw20_0.08s_hackrf-1.bin, 19.2e6, 1815.3e6",
        "HackRF-20200101_120000-433_92MHz-2MSps-2MHz.complex16s, 2e6, 433.92e6",
        "HackRF_20240131_120000Z_915000kHz_IQ.wav, 0, 915e6",
        "baseband_100000000Hz_12-30-01_02-03-2024.wav, 0, 100e6",
        "SDRuno_20200907_184033Z_7100kHz.wav, 0, 7.1e6",
        "20171127T104156Z_77500_F1JEK_iq.wav, 0, 77500",
        "vdl2_model_16b_1050kHz.wav, 0, 0",
        "x_868.3M_2M4.cu8, 2.4e6, 868.3e6",
        "x_433.92M_250k.cs16, 250e3, 433.92e6",
        "g002_315M_240k.cs16, 240e3, 315e6",
        "fm_100M_960k.cu8, 960e3, 100e6",
        "nr_100M_30k.cf32, 0, 0",
        "nr_100M_30k.cu8, 0, 0",
        "nr_400M_480k.cf32, 0, 0",
        "nr_3500M_30k.cf32, 0, 0",
        "wifi_160M_78.125k.cf32, 0, 0",
        "tone_10M_100k.cf32, 0, 0",
        "lte_20M_30M72.cf32, 0, 0",
        "lte_20MHz_30.72Msps.cf32, 30.72e6, 0",
        "lte_20M.cs8, 0, 0",
        "tone_100k.cf32, 0, 0"
    })
    void aNameSaysOnlyWhatItsMakerMeant(String name, double rateHz, double frequencyHz) {
        FileName says = FileName.of(Path.of(name));
        assertEquals(rateHz, says.sampleRateHz().orElse(0));
        assertEquals(frequencyHz, says.frequencyHz().orElse(0));
    }

    @ParameterizedTest
    @CsvSource({
        "cs8, 40c07f800000, 2",
        "cu8, c040ff008080, 2",
        "cs16, 004000c0ff7f008000000000, 2",
        "ci16_be, 4000c0007fff800000000000, 2"
    })
    void integersAreRoundedClampedAndCounted(String type, String hex, int clipped) {
        Samples x = new Samples(3);
        x.re[0] = 0.500001f;
        x.im[0] = -0.499999f;
        x.re[1] = 1.5f;
        x.im[1] = Float.NEGATIVE_INFINITY;
        x.re[2] = Float.NaN;
        ByteBuffer bytes = ByteBuffer.allocate(hex.length() / 2);
        assertEquals(clipped, new Codec(Datatype.named(type).orElseThrow()).encode(x, 0, 3, bytes));
        assertEquals(hex, HexFormat.of().formatHex(bytes.array()));
    }

    @ParameterizedTest
    @CsvSource({"lora_868M_125k.cf32, only its name", "g001_868M_250k.cf32, ''", "x_868M_250k.cu8, ''"})
    void aNameThatMayNotBeRtl433sIsDoubted(String name, String warning) throws IOException {
        Recordings.read(Files.write(folder.resolve(name), new byte[8])).warning(warning);
    }

    @ParameterizedTest
    @ValueSource(floats = {0.03f, 0.3f})
    void theWrongTypeIsDoubtedAndTheRightOneIsNot(float level) throws IOException {
        Samples x = Fixtures.noise(20_000, 1);
        Arithmetic.scale(x, 0, level, x, 0, x.capacity());
        for (String actual : TYPES) {
            Path file = stored(x, actual);
            Recordings.assertRefused(file, "", "it looks like " + actual);
            for (String stated : TYPES) {
                Recordings.read(file, Recordings.options(stated, ""))
                        .warning(stated.equals(actual) ? "" : "`format` " + actual);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0.001, 0.99", "0.013, 0.99", "0.25, 0.5", "0.37, 0.99", "0.5, 0.9", "0, 0.3", "0.01, 0.01", "0, 0"})
    void aToneIsNotDoubted(double cyclesPerSample, double amplitude) throws IOException {
        for (String type : TYPES) {
            Recordings.read(
                            stored(Fixtures.tone(20_000, cyclesPerSample, amplitude), type),
                            Recordings.options(type, ""))
                    .warning("");
        }
    }

    @Test
    void aFileCutInMidSampleIsReadAsFarAsItGoes() throws IOException {
        Path file = Files.write(folder.resolve("a.cs16"), HexFormat.of().parseHex("004000c0ff7f00"));
        assertArrayEquals(
                new float[] {0.5f, -0.5f},
                Recordings.read(file).warning("middle of a sample").values());
    }

    @Test
    void optionsBeatTheName() throws IOException {
        Path file = Files.write(folder.resolve("a_433.92M_250k.cu8"), new byte[] {64, -64, 0, 0});
        ReadOptions options = new ReadOptions("cs8", OptionalDouble.of(1e6), OptionalDouble.empty(), true, "");
        try (Recording recording = Recording.open(file, options)) {
            assertEquals(new Stated(1e6, Origin.OPTION), recording.sampleRate().orElseThrow());
            assertEquals(
                    new Stated(433.92e6, Origin.NAME), recording.frequency().orElseThrow());
            assertEquals(-0.5f, recording.load(2).re[0]);
            assertThrows(BadInput.class, () -> recording.load(1));
        }
    }

    private Path stored(Samples x, String name) throws IOException {
        Datatype type = Datatype.named(name).orElseThrow();
        ByteBuffer bytes = ByteBuffer.allocate(x.capacity() * type.sampleBytes());
        new Codec(type).encode(x, 0, x.capacity(), bytes);
        return Files.write(folder.resolve(name + ".bin"), bytes.array());
    }
}
