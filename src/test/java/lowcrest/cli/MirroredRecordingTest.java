package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import lowcrest.Fixtures;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MirroredRecordingTest {
    private static final Path MIRRORED = Path.of("src/test/resources/saved/mirrored.cs8");

    @TempDir
    Path folder;

    private Run receive(Object recording, String options) {
        return Run.of("receive --json --radio {} -o {} " + options, recording, folder.resolve("out"));
    }

    @Test
    void theOptionThatDecodesItIsNamed() throws IOException {
        receive(MIRRORED, "--radio-rate 8M").assertFails(1, "add --swap-iq");
        assertTrue(receive(MIRRORED, "--radio-rate 8M --swap-iq")
                .done()
                .get("delivered")
                .asBoolean());
    }

    @Test
    void soIsOneThatWasGivenInError() {
        receive("captures/simulated-etu", "--swap-iq").assertFails(1, "leave out --swap-iq");
    }

    /** The mirror moves such a signal to the other side of the recording's centre. */
    @Test
    void aSignalOffTheCentreIsFoundToo() throws IOException {
        Samples x = RawFiles.read(MIRRORED);
        new Mixer().mix(x, 0, x.capacity(), 0, 2 * Math.PI * 2.5 / 8);
        Path file = RawFiles.write(folder.resolve("shifted.cf32"), x);
        receive(file, "--radio-rate 8M --tuning-offset 2.5M").assertFails(1, "add --swap-iq");
        receive(file, "--radio-rate 8M --tuning-offset 2.5M --swap-iq").done();
    }

    @Test
    void noiseAndAWrongRateAreNotCalledMirrored() throws IOException {
        Path noise = RawFiles.write(folder.resolve("noise.cf32"), Fixtures.noise(200_000, 1));
        for (Run run : List.of(receive(noise, "--radio-rate 8M"), receive(MIRRORED, "--radio-rate 10M"))) {
            run.assertFails(1, "no frame in");
            assertFalse(run.err().contains("--swap-iq"), run.err());
        }
    }
}
