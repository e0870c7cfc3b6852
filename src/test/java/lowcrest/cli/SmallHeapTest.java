package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bands;
import lowcrest.dsp.meter.Signals;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Commands at the limits of docs/limits.md, in the heap that it names, and on a machine with many cores. */
@Tag("slow")
@Tag("on-17")
class SmallHeapTest {
    private static final String JVM =
            "@" + Path.of("src/main/jvm.options").toAbsolutePath() + " -Xmx256m -XX:ActiveProcessorCount=16";
    private static final String LARGEST_PROFILE = " --subcarriers 2048 --oversample 8 --prefix 1/2 --pa rapp";

    @TempDir
    Path folder;

    private JsonNode run(String command) throws IOException, InterruptedException {
        return Run.process(folder, Run.java(JVM, command + " --json")).done();
    }

    @Test
    void theLongestLoopIsGeneratedAndFitted() throws Exception {
        run("generate -o x.cf32 --samples 4194304 --bandwidth 1.9M --cfr on");
        Samples x = RawFiles.read(folder.resolve("x.cf32"));
        assertTrue(Bands.aclrDb(Signals.slice(x, -8192, 16_384), 1.9 / 8) > 45);
        byte[] loop = Files.readAllBytes(folder.resolve("x.cf32"));
        Files.write(Files.write(folder.resolve("y.cf32"), loop), loop, StandardOpenOption.APPEND);

        JsonNode fit = run("pa fit --input x.cf32 --output y.cf32 --rate 8M --model rapp");
        assertEquals(1 << 22, fit.get("samples").asInt());
        assertEquals(2, fit.get("loops").asInt());
    }

    @Test
    void theLongestSignalIsPredistorted() throws Exception {
        Run.of("generate --json --samples 1048576 -o {}", folder.resolve("x.cf32"))
                .done();
        assertEquals(
                4,
                run("pa predistort --pa rapp --input x.cf32 --rate 8M -o drive.cf32")
                        .get("rows")
                        .size());
    }

    @Test
    void theLargestProfileCarriesALink() throws Exception {
        Files.write(folder.resolve("in"), Fixtures.bytes(20_000, 1));
        assertTrue(run("link in -o out" + LARGEST_PROFILE).get("delivered").asBoolean());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "per --frames 1 --snr 10,15,20 | points",
                "measure --frames 1 --waveform ofdm,gmc,wht | rows",
                "papr --blocks 20 --waveform ofdm,gmc,wht | curves"
            })
    void andIsSweptAndMeasured(String command, String key) throws Exception {
        assertEquals(3, run(command + LARGEST_PROFILE).get(key).size());
    }
}
