package lowcrest.cli;

import static lowcrest.fuzz.FuzzTarget.golden;
import static lowcrest.fuzz.FuzzTarget.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import lowcrest.Fixtures;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.LearnedPredistorter;
import lowcrest.amplifier.ModelFile;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.SalehCurve;
import lowcrest.dsp.Samples;
import lowcrest.fuzz.FuzzTarget;

/** An amplifier's model or a predistorter, which must then give finite samples, and be read again once written. */
public final class ModelTarget implements FuzzTarget {
    private final Path file;

    public ModelTarget(Path scratch) {
        file = scratch.resolve("model.json");
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        RappAmplifier rapp = new RappAmplifier(0.5, 2);
        return List.of(
                input(0, golden("amplifier-v1.json")),
                input(0, ModelFile.write(FittedAmplifier.exactly(rapp), new SalehCurve(1, 2, 3))),
                input(1, golden("predistorter-v1.json")));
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
        String name = Files.write(file, FuzzTarget.contents(input)).toString();
        Samples x = Fixtures.noise(100, 1);
        x.clear(0, 2);
        FittedAmplifier model;
        if (FuzzTarget.choice(input, 2) == 0) {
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
}
