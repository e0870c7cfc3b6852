package lowcrest.amplifier;

import java.util.Optional;
import lowcrest.dsp.Samples;

/** A power amplifier of unit small-signal gain, driven by a converter whose full scale is 1.0. */
public interface Amplifier {
    /** No amplifier: the output is the drive, and full scale stands for saturation. */
    Amplifier NONE = linear(1);

    /** A wire, with a level that stands for saturation. */
    static Amplifier linear(double saturationAmplitude) {
        return new Amplifier() {
            @Override
            public double saturationAmplitude() {
                return saturationAmplitude;
            }

            @Override
            public void amplify(Samples x, int count) {}

            @Override
            public Predistorter predistorter() {
                return Predistorter.NONE;
            }
        };
    }

    double saturationAmplitude();

    /** The largest amplitude of drive for which the model holds. */
    default double maxDrive() {
        return 1;
    }

    /** Turns the first {@code count} samples from drive into output. Any thread may call it. */
    void amplify(Samples x, int count);

    Predistorter predistorter();

    /** The same for a transmitter that must keep up with a radio and hold this ACLR: perhaps with a cheaper predistorter and a sketch. */
    default Amplifier streamlined(double aclrDb, boolean predistorted) {
        return this;
    }

    /** A cheaper model that is nearly this one, if there is one. */
    default Optional<Amplifier> sketch() {
        return Optional.empty();
    }
}
