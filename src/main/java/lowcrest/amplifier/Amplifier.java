package lowcrest.amplifier;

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

    /** Turns the first {@code count} samples from drive into output. */
    void amplify(Samples x, int count);

    Predistorter predistorter();
}
