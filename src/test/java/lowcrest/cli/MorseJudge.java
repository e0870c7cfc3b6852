package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lowcrest.Fixtures;

/** Reads the Morse in a recording with programs that know nothing of lowcrest: NumPy tunes to the tone, and multimon-ng decodes it. */
final class MorseJudge {
    private static final Path DECODER = Path.of("/usr/bin/multimon-ng");

    /** Tunes to the strongest line that is not at the centre, and writes what a receiver with a filter of 600 Hz would sound like. */
    private static final String TUNER = """
            import numpy as np
            from scipy import signal
            x = np.fromfile('%s', np.complex64)
            rate = %d
            x = x - x.mean()
            hertz, power = signal.welch(x, rate, nperseg=rate // 20, return_onesided=False, detrend=False)
            tone = hertz[np.argmax(power * (abs(hertz) > 500))]
            x = x * np.exp(-2j * np.pi * tone / rate * np.arange(len(x))).astype(np.complex64)
            x = signal.resample_poly(x, 1, rate // 2000)
            x = signal.resample_poly(signal.lfilter(signal.firwin(21, 300, fs=2000), 1, x), 441, 40)
            audio = np.pad((x * np.exp(2j * np.pi * 800 / 22050 * np.arange(len(x)))).real, 22050)
            (audio / abs(audio).max() * 20000).astype('<i2').tofile('morse.raw')
            print(tone)
            """;

    private MorseJudge() {}

    /** What was heard: the tone's distance above the recording's centre, and the words. */
    record Heard(double toneHz, List<String> words) {}

    /** The recording holds raw {@code cf32} samples, at a multiple of 2 kS/s. */
    static Heard read(Path folder, String recording, int rateHz) throws IOException, InterruptedException {
        Python.require(folder, "numpy, scipy");
        Fixtures.require(Files.exists(DECODER), "multimon-ng");
        double toneHz = Double.parseDouble(
                Python.run(folder, TUNER.formatted(recording, rateHz)).strip());
        Run decoder = Run.process(
                folder,
                List.of(
                        DECODER.toString(),
                        "-q",
                        "-a",
                        "MORSE_CW",
                        "-d",
                        "60",
                        "-g",
                        "60",
                        "-y",
                        "-t",
                        "raw",
                        "morse.raw"));
        assertEquals(0, decoder.exit(), decoder.err());
        return new Heard(toneHz, List.of(decoder.out().strip().split("\\s+", -1)));
    }
}
