package lowcrest.amplifier;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import lowcrest.Fixtures;
import lowcrest.amplifier.polynomial.MemoryPolynomial;
import lowcrest.amplifier.polynomial.Term;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelFileTest {
    private static String golden(String name) throws IOException {
        return Files.readString(Path.of("src/test/resources/golden", name));
    }

    private static Samples twoSamples() {
        Samples x = new Samples(2);
        x.re[0] = 0.4f;
        x.im[1] = 2;
        return x;
    }

    /** y[n] = x[n]·(1 − 0.2r[n]²) + 0.1j·x[n − 1]·r[n], with x held to 0.8 and r = |x|/0.8. */
    @Test
    void aStoredModelKeepsItsMeaning() throws IOException {
        FittedAmplifier model = ModelFile.readAmplifier("m", golden("amplifier-v1.json"));
        Samples x = twoSamples();
        model.amplify(x, 2);
        assertArrayEquals(new float[] {0.38f, 0}, x.re, 1e-6f);
        assertArrayEquals(new float[] {0, 0.68f}, x.im, 1e-6f);
        assertEquals(new Conditions(8e6, 915e6, Map.of("VGA", 10.0)), model.conditions());
        assertEquals(
                golden("amplifier-v1.json").replaceAll("\\s", ""),
                ModelFile.write(model, model.response()).replaceAll("\\s", ""));
    }

    /** u = x·(1 + r²), with x held to 0.5 and r = |x|/0.5; then held to the amplifier's range of 0.9. */
    @Test
    void aStoredPredistorterKeepsItsMeaningAndItsRange() throws IOException {
        LearnedPredistorter predistorter = ModelFile.readPredistorter("d", golden("predistorter-v1.json"));
        Samples x = twoSamples();
        predistorter.predistort(x, 2);
        assertArrayEquals(new float[] {0.656f, 0}, x.re, 1e-6f);
        assertArrayEquals(new float[] {0, 0.9f}, x.im, 1e-5f);
        assertEquals(new SalehCurve(0.5, 1, 2), predistorter.amplifier().response());
        assertEquals(
                golden("predistorter-v1.json").replaceAll("\\s", ""),
                ModelFile.write(predistorter).replaceAll("\\s", ""));
    }

    /** Its predistorter was once learnt as NaNs, and those were sent. */
    @Test
    void aModelWhoseWeightsCancelIsRefused() throws IOException {
        String json = golden("amplifier-v1.json")
                .replace("\"power\": 2, \"re\": -0.2", "\"power\": 0, \"re\": -1")
                .replace("\"im\": 0.1", "\"im\": 0");
        assertTrue(assertThrows(BadInput.class, () -> ModelFile.readAmplifier("m.json", json))
                .getMessage()
                .contains("comes near"));
    }

    @Test
    void noPredistorterIsLearntFromAModelWithNoOutput() {
        MemoryPolynomial dead = new MemoryPolynomial(List.of(new MemoryPolynomial.Weight(Term.PLAIN, 0, 0)), 1);
        FittedAmplifier model =
                new FittedAmplifier(dead, new FittedAmplifier.Stimulus(1, -12, 0.25, 0), 0.5, 0, Conditions.UNKNOWN);
        assertThrows(BadInput.class, () -> PredistorterLearner.learn(model, Fixtures.noise(2000, 1), 0.5));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"version\": 1|\"version\": 2|version 2",
                "lowcrest-amplifier|lowcrest-predistorter|is not an amplifier's model",
                "\"delay\": 1|\"delay\": 1000000|\"delay\" must be",
                "\"power\": 2|\"power\": 2.5|whole number",
                "\"max_drive\": 0.8|\"max_drive\": 3|\"max_drive\" must be",
                "\"re\": -0.2|\"re\": \"x\"|\"re\" must be",
                "\"gmp\"|\"volterra\"|\"kind\" must be",
                "]|,|not valid JSON",
                "\"re\": 1.0|\"re\": 0.0|unit gain",
                "\"saturation\": 0.7|\"saturation\": 50|\"saturation\" must be"
            })
    void aSpoiltFileIsRefusedByItsKey(String good, String bad, String cause) throws IOException {
        String json = golden("amplifier-v1.json").replace(good, bad);
        String message = assertThrows(BadInput.class, () -> ModelFile.readAmplifier("m.json", json))
                .getMessage();
        assertTrue(message.startsWith("m.json") && message.contains(cause), message);
    }
}
