package lowcrest.amplifier;

import java.util.Optional;
import lowcrest.dsp.Samples;

/** A power amplifier of unit small-signal gain, driven by a converter whose full scale is 1.0. */
public interface Amplifier {
    /** No amplifier: the output is the drive, and full scale stands for saturation. */
    Amplifier NONE = new Amplifier() {
        @Override
        public double saturationAmplitude() {
            return 1;
        }

        @Override
        public void amplify(Samples x, int count) {}

        @Override
        public Predistorter predistorter() {
            return Predistorter.NONE;
        }
    };

    double saturationAmplitude();

    /** The largest amplitude of drive for which the model holds. */
    default double maxDrive() {
        return 1;
    }

    /** Whether the model was fitted on a mean drive about as strong as this. One that is a formula holds for any. */
    default boolean coversDrive(double driveDbfs) {
        return true;
    }

    /** Whether it is being learnt while it sends. */
    default boolean isLearning() {
        return false;
    }

    /** How far the model's ACLR must lie above a limit, for all that is not known of the amplifier. */
    default double marginDb() {
        return 0;
    }

    /** Applies the model to the first {@code count} samples as they are; {@link OutputStage} feeds it as a converter does. Any thread may call it. */
    void amplify(Samples x, int count);

    /** Its inverse, sample by sample; {@link BandLimitedPredistorter} makes that fit to send. */
    Predistorter predistorter();

    /** Returns this amplifier for a real-time transmitter that must hold this ACLR, with a cheaper predistorter and a {@link #sketch} where those pay. */
    default Amplifier streamlined(double aclrDb, boolean predistorted) {
        return this;
    }

    /** A cheaper model that is nearly this one, if there is one. */
    default Optional<Amplifier> sketch() {
        return Optional.empty();
    }
}
