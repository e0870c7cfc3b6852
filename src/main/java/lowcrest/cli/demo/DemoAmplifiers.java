package lowcrest.cli.demo;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.amplifier.learn.UnknownAmplifier;
import lowcrest.config.Amplifiers;
import lowcrest.config.DriveOptions;
import lowcrest.config.Values;
import lowcrest.fault.BadInput;

/**
 * The amplifiers of {@code demo}.
 *
 * @param model what the sender believes while learning is off
 * @param unknown what it starts from while learning is on
 * @param truth the hidden one that the air has
 */
record DemoAmplifiers(Amplifier model, Amplifier unknown, TrueAmplifier truth) {
    static final String USUAL = "rapp:p=2";

    /** Whichever of the model and the hidden amplifier is not named is the other, as that is when cold. */
    static DemoAmplifiers of(Values values, double rateHz, Consumer<String> warn) throws IOException {
        String pa = values.get(DriveOptions.PA);
        boolean learns = Amplifiers.isLearn(pa);
        String modelName = !learns
                ? pa
                : Amplifiers.startOfLearning(pa)
                        .or(() -> values.find(DriveOptions.TRUE_PA))
                        .orElse(USUAL);
        return new DemoAmplifiers(
                named(modelName, rateHz, warn),
                learns ? Amplifiers.namedOrUnknown(pa) : new UnknownAmplifier(Optional.empty()),
                new TrueAmplifier(
                        named(values.find(DriveOptions.TRUE_PA).orElse(modelName), rateHz, warn),
                        DriveOptions.drift(values.get(DriveOptions.PA_DRIFT))));
    }

    private static Amplifier named(String name, double rateHz, Consumer<String> warn) throws IOException {
        Amplifier amplifier = Amplifiers.named(name);
        if (amplifier.equals(Amplifier.NONE)) {
            throw new BadInput("demo needs an amplifier for its controls; give --pa rapp or a model's file");
        }
        Amplifiers.checkRate(name, amplifier, rateHz, warn);
        return amplifier;
    }
}
