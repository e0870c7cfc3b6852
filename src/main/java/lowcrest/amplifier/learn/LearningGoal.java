package lowcrest.amplifier.learn;

import java.util.function.Function;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.CrestReducer;
import lowcrest.amplifier.Predistorter;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;

/**
 * The transmitter for which an amplifier is learnt.
 *
 * @param aclrDb the limit
 * @param oversample the samples to a chip
 *
 * @param predistorter makes the stage that will stand before the converter, for a model
 */
public record LearningGoal(
        double aclrDb, int oversample, Converter converter, Function<Amplifier, Predistorter> predistorter) {
    /** Returns so many chips of noise that fills the channel, at unit power once its crest has been reduced to this level. */
    Samples signal(int chips, double clipDb) {
        Samples noise = new Samples(chips);
        new GaussianNoise(1).add(noise, 0, chips, 1);
        Samples signal = Signals.resampled(noise, chips * oversample);
        new CrestReducer(oversample).reduce(signal, signal.capacity(), (float) Decibels.toAmplitude(clipDb));
        return Signals.withPower(signal, 1);
    }

    /** The share of the allowed leakage that the converter's rounding takes, with a drive of this power. */
    double roundingShare(double drivePower) {
        return Math.pow(converter.step(), 2) / 6 / oversample / drivePower / Decibels.toPower(-aclrDb);
    }
}
