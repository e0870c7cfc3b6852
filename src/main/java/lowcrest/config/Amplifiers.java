package lowcrest.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.LearnedPredistorter;
import lowcrest.amplifier.ModelFile;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.fit.ModelChoice;
import lowcrest.amplifier.learn.UnknownAmplifier;
import lowcrest.amplifier.polynomial.Shape;
import lowcrest.fault.BadInput;
import lowcrest.io.TextFile;
import lowcrest.io.Units;

/** Amplifiers and predistorters by the names and files that users give. */
public final class Amplifiers {

    private static final String LEARN = "learn";

    private Amplifiers() {}

    /** Returns the named amplifier of a link's sender, which may also be one that is to be learnt. */
    public static Amplifier namedOrUnknown(String text) throws IOException {
        if (!isLearn(text)) {
            return named(text);
        }
        Optional<String> start = startOfLearning(text);
        return new UnknownAmplifier(start.isEmpty() ? Optional.empty() : Optional.of(model(start.get())));
    }

    /** Whether this names an amplifier that is to be learnt. */
    public static boolean isLearn(String text) {
        return PartSpec.nameOf(text).equals(LEARN);
    }

    /** Returns the MODEL of {@code learn:from=MODEL}. The model's own name may have settings, so all that follows is taken for it. */
    public static Optional<String> startOfLearning(String text) {
        String[] parts = text.strip().split(":\\s*", 2);
        if (parts.length == 1) {
            return Optional.empty();
        } else if (!parts[1].startsWith("from=")) {
            throw new BadInput("`pa` learn takes only from=MODEL, got '" + parts[1] + "'");
        }
        return Optional.of(parts[1].substring("from=".length()));
    }

    public static Amplifier named(String text) throws IOException {
        String name = PartSpec.nameOf(text);
        if (name.equals("none")) {
            return new PartSpec(text).checked(Amplifier.NONE);
        } else if (name.equals("rapp")) {
            PartSpec spec = new PartSpec(text);
            return spec.checked(new RappAmplifier(
                    spec.number("sat", 0.5), spec.number("p", 2), Math.toRadians(spec.number("phase", 0))));
        } else if (name.equals(LEARN)) {
            throw new BadInput(
                    "`pa` learn is for the sender of link, send and tunnel; here, give a model, such as their `save-pa` writes");
        } else if (text.isEmpty() || !Files.exists(Path.of(text))) {
            throw new BadInput("the amplifier '" + text + "' is neither a model's file nor one of none, rapp");
        }
        return ModelFile.readAmplifier(text, TextFile.read(Path.of(text)));
    }

    /** Returns the named amplifier as a fitted model, and refuses {@code none}. */
    public static FittedAmplifier model(String text) throws IOException {
        Amplifier amplifier = named(text);
        if (amplifier instanceof FittedAmplifier fitted) {
            return fitted;
        } else if (amplifier instanceof RappAmplifier rapp) {
            return FittedAmplifier.exactly(rapp);
        }
        throw new BadInput("this needs an amplifier; give `pa` MODEL.json or `pa` rapp");
    }

    /** Reads the kinds and sizes of model that a fit may try. */
    public static ModelChoice choice(String text) {
        PartSpec spec = new PartSpec(text);
        String kind = Parts.oneOf("model", spec.name(), "auto", "rapp", "saleh", "mp", "gmp");
        boolean cross = kind.equals("gmp");
        if (spec.hasSettings() && (cross || kind.equals("mp"))) {
            return spec.checked(ModelChoice.of(new Shape(
                    spec.count("order", 5),
                    spec.count("lead", 4),
                    spec.count("memory", 19),
                    cross ? spec.count("cross-order", 4) : 0,
                    cross ? spec.count("cross-memory", 3) : 0,
                    cross ? spec.count("lags", 2) : 0)));
        }
        return spec.checked(
                switch (kind) {
                    case "rapp" -> ModelChoice.RAPP;
                    case "saleh" -> ModelChoice.SALEH;
                    case "mp" -> ModelChoice.MP;
                    case "gmp" -> ModelChoice.GMP;
                    default -> ModelChoice.ANY;
                });
    }

    public static LearnedPredistorter predistorter(String file) throws IOException {
        if (file.isEmpty() || !Files.exists(Path.of(file))) {
            throw new BadInput("`dpd` takes on, off or a predistorter's file, and there is no file '" + file + "'");
        }
        return ModelFile.readPredistorter(file, TextFile.read(Path.of(file)));
    }

    /** Warns if the amplifier is a model with memory that was fitted at another sample rate. */
    public static void checkRate(String name, Amplifier amplifier, double rateHz, Consumer<String> warn) {
        if (amplifier instanceof FittedAmplifier model && model.needsOtherRate(rateHz)) {
            warn.accept(name + " was fitted at " + Units.si(model.conditions().sampleRateHz(), "S/s") + ", not "
                    + Units.si(rateHz, "S/s")
                    + "; its memory is counted in samples, so it stands for another amplifier here");
        }
    }

    /** An amplifier's distortion changes with the carrier, and the drive that reaches it with the gains. */
    public static void checkTuning(
            String name, Conditions learnt, double frequencyHz, Map<String, Double> gainsDb, Consumer<String> warn) {
        if (learnt.frequencyDiffers(frequencyHz)) {
            warn.accept(name + " was made at " + Units.exactly(learnt.frequencyHz(), "Hz") + ", not "
                    + Units.exactly(frequencyHz, "Hz") + "; measure the amplifier again there");
        }
        if (learnt.gainsDiffer(gainsDb)) {
            warn.accept(name + " was made with the transmit gains " + learnt.gainsDb() + ", not "
                    + new TreeMap<>(gainsDb) + "; the ACLR given here does not hold until they match");
        }
    }
}
