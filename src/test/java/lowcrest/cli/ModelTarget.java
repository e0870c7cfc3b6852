package lowcrest.cli;

import static lowcrest.fuzz.FuzzTarget.golden;
import static lowcrest.fuzz.FuzzTarget.input;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import lowcrest.Fixtures;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.LearnedPredistorter;
import lowcrest.amplifier.ModelFile;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.SalehCurve;
import lowcrest.config.Amplifiers;
import lowcrest.dsp.Samples;
import lowcrest.fuzz.FuzzTarget;

/** An amplifier's model or a predistorter, which must then give finite samples, and be read again once written. */
public final class ModelTarget implements FuzzTarget {
    private static final List<String> GOLDENS = List.of("amplifier-v1.json", "predistorter-v1.json");
    private static final Pattern NUMBER = Pattern.compile("(?<=: )[-0-9.E]+");

    private final Path file;
    private final Map<String, String> texts = new HashMap<>();

    public ModelTarget(Path scratch) {
        file = scratch.resolve("model.json");
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        RappAmplifier rapp = new RappAmplifier(0.5, 2);
        return List.of(
                input(0, golden("amplifier-v1.json")),
                input(0, ModelFile.write(FittedAmplifier.exactly(rapp), new SalehCurve(1, 2, 3))),
                input(1, golden("predistorter-v1.json")),
                input(2, new byte[] {0, 1, 1}),
                input(3, new byte[] {0, 1, 1}));
    }

    @Override
    public String words() {
        return """
                "rapp" "saleh" "mp" "gmp" "kind": "sat": "p": "beta_a": "alpha_phi": "beta_phi": "range": "weights": \
                {"delay":63,"lag":-126,"power":10,"re":1e12,"im":-1e12}, "response": "amplifier": "tx_gains_db": \
                null true {} [] 1e12 1e-4 1e3 1e999 -0.0 63 -63 1e-320 \\u0000 \357\273\277 \377\376 \r""";
    }

    @Override
    public boolean read(byte[] input) throws IOException {
        int choice = FuzzTarget.choice(input, 2 * GOLDENS.size());
        byte[] contents = FuzzTarget.contents(input);
        String name = Files.write(file, choice < 2 ? contents : withNumbers(GOLDENS.get(choice % 2), contents))
                .toString();
        Samples x = Fixtures.noise(100, 1);
        x.clear(0, 2);
        FittedAmplifier model;
        if (choice % 2 == 0) {
            model = Amplifiers.model(name);
            if (model.response() instanceof RappAmplifier) {
                model.predistorter().predistort(x, x.capacity());
            }
        } else {
            LearnedPredistorter predistorter = Amplifiers.predistorter(name);
            predistorter.predistort(x, x.capacity());
            model = predistorter.amplifier();
        }
        model.amplify(x, x.capacity());
        for (int n = 0; n < x.capacity(); n++) {
            FuzzTarget.check(Float.isFinite(x.re[n]) && Float.isFinite(x.im[n]), "a finite output");
        }
        Amplifiers.checkRate(name, model, 8e6, warning -> {});
        Amplifiers.checkTuning(name, model.conditions(), 1e9, Map.of("VGA", 1.0), warning -> {});
        FittedAmplifier again = ModelFile.readAmplifier(name, ModelFile.write(model, model.response()));
        FuzzTarget.check(ModelFile.same(model, again), "the same model once written");
        return true;
    }

    /** Blind edits seldom leave valid JSON, so here each three bytes pick a number in a golden file, its digits and its exponent. */
    private byte[] withNumbers(String golden, byte[] edits) throws IOException {
        if (!texts.containsKey(golden)) {
            texts.put(golden, new String(golden(golden), StandardCharsets.UTF_8));
        }
        Map<Integer, String> numbers = new HashMap<>();
        for (int n = 0; n + 3 <= edits.length; n += 3) {
            numbers.put(edits[n] & 31, edits[n + 1] + "e" + edits[n + 2] / 8);
        }
        int[] index = {0};
        return NUMBER.matcher(texts.get(golden))
                .replaceAll(old -> numbers.getOrDefault(index[0]++, old.group()))
                .getBytes(StandardCharsets.UTF_8);
    }
}
