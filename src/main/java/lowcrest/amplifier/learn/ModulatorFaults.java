package lowcrest.amplifier.learn;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import org.ejml.data.ZMatrixRMaj;

/** The image a and the carrier leak b of a transmitter's own modulator, which turns the drive u into u + a·u* + b. */
public record ModulatorFaults(float imageRe, float imageIm, float leakRe, float leakIm) {
    static ModulatorFaults of(ModelTerms terms, ZMatrixRMaj weights) {
        return new ModulatorFaults(
                (float) weights.getReal(terms.image(), 0),
                (float) weights.getImag(terms.image(), 0),
                (float) weights.getReal(terms.leak(), 0),
                (float) weights.getImag(terms.leak(), 0));
    }

    /** The image's power over the signal's. */
    public double imageDbc() {
        return Decibels.ofPower(imageRe * imageRe + imageIm * imageIm);
    }

    /** The leak's power, against the converter's full scale. */
    public double leakDbfs() {
        return Decibels.ofPower(leakRe * leakRe + leakIm * leakIm);
    }

    void apply(Samples x, int count) {
        Arithmetic.affine(x, 0, 1 + imageRe, imageIm, imageIm, 1 - imageRe, leakRe, leakIm, x, 0, count);
    }

    /** Turns what the amplifier should get into the drive that gives it. */
    void cancel(Samples x, int count) {
        float scale = 1 / (1 - imageRe * imageRe - imageIm * imageIm);
        float ii = scale * (1 - imageRe);
        float iq = -scale * imageIm;
        float qq = scale * (1 + imageRe);
        Arithmetic.affine(
                x, 0, ii, iq, iq, qq, -(ii * leakRe + iq * leakIm), -(iq * leakRe + qq * leakIm), x, 0, count);
    }
}
