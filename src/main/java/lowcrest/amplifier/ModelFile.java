package lowcrest.amplifier;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import lowcrest.amplifier.polynomial.MemoryPolynomial;
import lowcrest.amplifier.polynomial.Term;
import lowcrest.dsp.Samples;
import lowcrest.io.JsonFormat;
import lowcrest.io.JsonPart;

/** Amplifier models and predistorters as versioned JSON. The fields are described in docs/amplifiers.md. */
public final class ModelFile {
    private static final JsonFormat AMPLIFIER =
            new JsonFormat("lowcrest-amplifier", 1, "an amplifier's model from 'lowcrest pa fit'");
    private static final JsonFormat PREDISTORTER =
            new JsonFormat("lowcrest-predistorter", 1, "a predistorter from 'lowcrest pa predistort'");

    /** Far over any fit's, and far under what would overflow a float. */
    private static final double LARGEST_WEIGHT = 1e12;

    /** A response has unit gain for small signals, so one that is this far off has been spoilt. */
    private static final double MOST_GAIN = 10;

    private static final int PROBE_SAMPLES = 256;

    private ModelFile() {}

    /** Writes a model, with the closest fit beside the one that is used, for the reader's own analysis. */
    public static String write(FittedAmplifier amplifier, Response closest) {
        ObjectNode root = toJson(amplifier);
        if (!closest.equals(amplifier.response())) {
            root.set("closest", toJson(closest));
        }
        return root.toPrettyString() + "\n";
    }

    public static String write(LearnedPredistorter predistorter) {
        ObjectNode root = predistorter.conditions().writeTo(PREDISTORTER.start());
        root.set("response", toJson(predistorter.inverse()));
        root.set("amplifier", toJson(predistorter.amplifier()));
        return root.toPrettyString() + "\n";
    }

    /** Whether two models are one, under whatever names. */
    public static boolean same(FittedAmplifier a, FittedAmplifier b) {
        return toJson(a.response()).equals(toJson(b.response()));
    }

    public static FittedAmplifier readAmplifier(String name, String json) {
        return amplifier(AMPLIFIER.parse(name, json));
    }

    public static LearnedPredistorter readPredistorter(String name, String json) {
        JsonPart root = PREDISTORTER.parse(name, json);
        return new LearnedPredistorter(
                polynomial(root.part("response")), amplifier(root.part("amplifier")), Conditions.read(root));
    }

    private static ObjectNode toJson(FittedAmplifier amplifier) {
        ObjectNode root = amplifier.conditions().writeTo(AMPLIFIER.start());
        root.put("max_drive", amplifier.stimulus().peak())
                .put("drive_dbfs", amplifier.stimulus().powerDbfs())
                .put("band_share", amplifier.stimulus().bandShare())
                .put("saturation", amplifier.saturationAmplitude())
                .put("gain_db", amplifier.gainDb())
                .set("response", toJson(amplifier.response()));
        if (amplifier.stimulus().bandCentre() != 0) {
            root.put("band_centre", amplifier.stimulus().bandCentre());
        }
        return root;
    }

    private static ObjectNode toJson(Response response) {
        ObjectNode node = JsonNodeFactory.instance.objectNode().put("kind", response.kind());
        if (response instanceof RappAmplifier rapp) {
            node.put("sat", rapp.saturationAmplitude()).put("p", Math.min(LARGEST_WEIGHT, rapp.smoothness()));
            if (rapp.phaseRad() != 0) {
                node.put("phase_deg", Math.toDegrees(rapp.phaseRad()));
            }
        } else if (response instanceof SalehCurve saleh) {
            node.put("beta_a", saleh.amplitudeBeta())
                    .put("alpha_phi", saleh.phaseAlphaRad())
                    .put("beta_phi", saleh.phaseBeta());
        } else if (response instanceof MemoryPolynomial polynomial) {
            ArrayNode weights = node.put("range", polynomial.range()).putArray("weights");
            for (MemoryPolynomial.Weight weight : polynomial.weights()) {
                Term term = weight.term();
                ObjectNode entry =
                        weights.addObject().put("delay", term.delay()).put("lag", term.lag());
                entry.put("power", term.power()).put("re", weight.re()).put("im", weight.im());
            }
        }
        return node;
    }

    private static FittedAmplifier amplifier(JsonPart root) {
        JsonPart node = root.part("response");
        Response response = switch (node.word("kind")) {
            case "rapp" ->
                new RappAmplifier(
                        node.number("sat", 0.01, 100),
                        node.number("p", 0.5, LARGEST_WEIGHT),
                        node.has("phase_deg") ? Math.toRadians(node.number("phase_deg", -90, 90)) : 0);
            case "saleh" ->
                new SalehCurve(
                        node.number("beta_a", 0, LARGEST_WEIGHT),
                        node.number("alpha_phi", -LARGEST_WEIGHT, LARGEST_WEIGHT),
                        node.number("beta_phi", 0, LARGEST_WEIGHT));
            case "mp", "gmp" -> polynomial(node);
            default -> throw node.refusal("kind", "rapp, saleh, mp or gmp");
        };
        var stimulus = new FittedAmplifier.Stimulus(
                root.number("max_drive", 1e-3, 1),
                root.number("drive_dbfs", -200, 0),
                root.number("band_share", 0, 1),
                root.has("band_centre") ? root.number("band_centre", -0.5, 0.5) : 0);
        double highest = response instanceof RappAmplifier rapp ? 1.01 * rapp.saturationAmplitude() : MOST_GAIN;
        double saturation = root.number("saturation", 1e-4, highest);
        FittedAmplifier amplifier = new FittedAmplifier(
                response, stimulus, saturation, root.number("gain_db", -1000, 1000), Conditions.read(root));
        double expected = Math.min(amplifier.saturationAmplitude(), amplifier.maxDrive());
        if (!(largestOutput(amplifier) >= expected / (MOST_GAIN * MOST_GAIN))) {
            throw root.refusal("response", "one whose output comes near its \"saturation\"");
        }
        return amplifier;
    }

    /** Returns the peak output for a chirp that rises to the largest drive. It catches weights that each look sound, and yet cancel. */
    private static double largestOutput(FittedAmplifier amplifier) {
        Samples x = new Samples(PROBE_SAMPLES);
        for (int n = 0; n < PROBE_SAMPLES; n++) {
            double amplitude = amplifier.maxDrive() * (n + 1) / PROBE_SAMPLES;
            x.re[n] = (float) (amplitude * Math.cos(Math.PI * n * n / PROBE_SAMPLES));
            x.im[n] = (float) (amplitude * Math.sin(Math.PI * n * n / PROBE_SAMPLES));
        }
        amplifier.amplify(x, PROBE_SAMPLES);
        return Math.sqrt(IntStream.range(0, PROBE_SAMPLES).mapToDouble(x::power).reduce(0, Math::max));
    }

    private static MemoryPolynomial polynomial(JsonPart node) {
        List<MemoryPolynomial.Weight> weights = new ArrayList<>();
        for (JsonPart weight : node.list("weights", MemoryPolynomial.MAX_WEIGHTS)) {
            int delay = weight.whole("delay", -Term.MAX_REACH, Term.MAX_REACH);
            int lag = weight.whole("lag", -Term.MAX_REACH - delay, Term.MAX_REACH - delay);
            Term term = new Term(delay, lag, weight.whole("power", 0, Term.MAX_POWER));
            double re = weight.number("re", -LARGEST_WEIGHT, LARGEST_WEIGHT);
            weights.add(new MemoryPolynomial.Weight(term, re, weight.number("im", -LARGEST_WEIGHT, LARGEST_WEIGHT)));
        }
        if (weights.stream()
                        .filter(w -> w.term().power() == 0)
                        .mapToDouble(w -> Math.hypot(w.re(), w.im()))
                        .sum()
                < 1 / MOST_GAIN) {
            throw node.refusal("weights", "of about unit gain for a small signal");
        }
        return new MemoryPolynomial(weights, node.number("range", 1e-4, 1e3));
    }
}
