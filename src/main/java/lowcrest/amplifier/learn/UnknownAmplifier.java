package lowcrest.amplifier.learn;

import java.util.Optional;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Predistorter;
import lowcrest.dsp.Samples;

/**
 * Stands in a transmitter's settings for an amplifier that is to be learnt. It has no model, so nothing can be sent through it.
 *
 * @param saved a model to start from
 */
public record UnknownAmplifier(Optional<Amplifier> saved) implements Amplifier {
    @Override
    public double saturationAmplitude() {
        throw notLearnt();
    }

    @Override
    public void amplify(Samples x, int count) {
        throw notLearnt();
    }

    @Override
    public Predistorter predistorter() {
        throw notLearnt();
    }

    @Override
    public boolean isLearning() {
        return true;
    }

    private static IllegalStateException notLearnt() {
        return new IllegalStateException("an amplifier was used before its learning began");
    }
}
