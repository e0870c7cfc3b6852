package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing that {@code play} sends is clipped. */
class RadioPlayTest extends OnEmulatedAir {
    private static final String PLAY = "play --frequency 915M --json --radio hackrf:1 ";

    @ParameterizedTest
    @ValueSource(strings = {"hackrf:1", MODULE + "1,kind=full"})
    void aConvertersCountsAreRefusedAndTheGainThatIsNamedMakesThemFit(String radio) throws Exception {
        Files.copy(Path.of("src/test/resources/saved/counts.csv"), folder.resolve("counts.csv"));
        Run refused = play("counts.csv --rate 8M --radio " + radio);
        assertRefusedBeforeKeying(refused, "counts.csv would clip");
        String gainDb = refused.err().replaceFirst("(?s).*--gain (.*)'.*", "$1");
        air.warm("", "convert counts.csv -o fits --rate 8M --json --gain " + gainDb)
                .await()
                .done();
        play("fits --radio " + radio).done();
    }

    @ParameterizedTest
    @ValueSource(floats = {1.01f, Float.NaN, Float.NEGATIVE_INFINITY})
    void oneBadSampleAtTheVeryEndIsFound(float value) throws Exception {
        write("late.cf32", 1_000_000, n -> 0.1, n -> n == 999_999 ? value : 0);
        assertRefusedBeforeKeying(play("late.cf32 --rate 8M"), value > 1 ? "first at 0.125 s" : "NaN or infinity");
    }

    /** Both rails are at their limits, so there is no room to turn or to ring. */
    @ParameterizedTest
    @ValueSource(strings = {"--tuning-offset 1M", "--radio-rate 10M"})
    void fullScaleIntegersPlayUnlessRetuningWouldClipThem(String retuning) throws Exception {
        ByteBuffer bytes = ByteBuffer.allocate(40_000).order(ByteOrder.LITTLE_ENDIAN);
        while (bytes.hasRemaining()) {
            bytes.putShort(Short.MAX_VALUE).putShort(Short.MIN_VALUE);
        }
        Files.write(folder.resolve("full.cs16"), bytes.array());
        assertRefusedBeforeKeying(play("full.cs16 --rate 8M " + retuning), "once resampled or shifted");
        assertEquals(10_000, play("full.cs16 --rate 8M").done().get("samples").asInt());
    }

    /** The step at either end rings to under full scale. Where they meet it is twice as high. */
    @Test
    void theSeamOfALoopCounts() throws Exception {
        write("ramp.cf32", 10_000, n -> 0.85 * (n / 5000.0 - 1), n -> 0);
        assertRefusedBeforeKeying(play("ramp.cf32 --rate 2M --repeat 1000"), "first at 0.005 s");
        play("ramp.cf32 --rate 2M").done();
    }

    /** The loud part lies 0.6 s in, so a transmitter that was keyed for less cannot have sent it. */
    @Test
    void aPipeIsStoppedBeforeItsLoudPartGoesOut() throws Exception {
        write("piped", 1_600_000, n -> n < 1_200_000 ? 0.1 : 3, n -> 0);
        List<String> command = new ArrayList<>(List.of("sh", "-c", "cat piped 2>/dev/null | \"$@\"", "sh"));
        command.addAll(Run.java(EmulatedAir.SCALAR_JVM, PLAY + "- --format cf32 --rate 2M --radio-rate 2M"));
        air.start("", command).await().assertFails(2, "would clip, first at 0.600 s");
        double onS = air.await("hackrf1", "mode tx").timeS();
        double offS = air.awaitAfter(onS, "hackrf1", "mode off").timeS();
        assertTrue(offS - onS < 0.6, "keyed for " + (offS - onS) + " s");
    }

    private Run play(String arguments) throws Exception {
        return air.warm("", PLAY + arguments).await();
    }

    private void assertRefusedBeforeKeying(Run run, String cause) throws IOException {
        run.assertFails(2, cause);
        assertEquals(List.of(), air.events(".*", "mode tx.*"));
    }

    private void write(String name, int count, IntToDoubleFunction i, IntToDoubleFunction q) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(8 * count).order(ByteOrder.LITTLE_ENDIAN);
        for (int n = 0; n < count; n++) {
            bytes.putFloat((float) i.applyAsDouble(n)).putFloat((float) q.applyAsDouble(n));
        }
        Files.write(folder.resolve(name), bytes.array());
    }
}
