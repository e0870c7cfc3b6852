package lowcrest.lab.pa;

import java.util.Optional;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.OutputStage;
import lowcrest.amplifier.fit.Pair;
import lowcrest.dsp.Bands;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Leakage;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Signals;

/**
 * A model behind an ideal converter, in the place of a bench. It has no noise, and its output is on the scale of the recording
 * that the model was fitted on.
 */
public record ModelRig(FittedAmplifier model) implements Rig {
    /** The bench's signals have about this many, or more. */
    private static final double SAMPLES_PER_CHIP = 4;

    @Override
    public Pair send(Samples drive) {
        return Pair.exact(drive, Signals.scaled(output(model, drive), Decibels.toAmplitude(model.gainDb())));
    }

    @Override
    public Optional<Leakage> leakage(Pair pair, double bandShare) {
        return leakage(model, pair.input(), bandShare);
    }

    /** What a loop becomes in the amplifier, within the sampled band and at unit small-signal gain. */
    static Samples output(Amplifier amplifier, Samples loop) {
        return Signals.through(loop, new OutputStage(amplifier, Converter.IDEAL, SAMPLES_PER_CHIP)::amplify);
    }

    /** The leakage of the amplifier's whole output, whose second neighbours may lie beyond the sampled band. */
    static Optional<Leakage> leakage(Amplifier amplifier, Samples loop, double bandShare) {
        OutputStage stage = new OutputStage(amplifier, Converter.IDEAL, 1 / bandShare);
        Samples drive = Signals.slice(loop, -OutputStage.REACH, loop.capacity() + 2 * OutputStage.REACH);
        Samples whole = new Samples(stage.factor() * drive.capacity());
        int[] filled = {0};
        stage.measure(drive, drive.capacity(), 0, null, (run, count) -> {
            run.copyTo(0, whole, filled[0], count);
            filled[0] += count;
        });
        return Bands.leakage(
                Signals.slice(whole, (long) stage.factor() * OutputStage.REACH, stage.factor() * loop.capacity()),
                bandShare / stage.factor(),
                stage.factor());
    }
}
