package lowcrest.lab.pa;

import java.util.function.UnaryOperator;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.BandLimitedPredistorter;
import lowcrest.amplifier.LearnedPredistorter;
import lowcrest.amplifier.Predistorter;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.meter.Spectrum;

/** Finds the level at which a chain puts out a given power. */
final class Levels {
    private static final double TOLERANCE_DB = 0.005;
    private static final int MAX_STEPS = 12;

    private Levels() {}

    /** The gain in front of the chain, by the secant method. A chain that saturates ends as near as it comes. */
    static double gainFor(Samples signal, UnaryOperator<Samples> chain, double outputPower) {
        double gainDb = 0;
        double lastDb = 0;
        double lastShortDb = 0;
        for (int step = 0; step < MAX_STEPS; step++) {
            double shortDb = Decibels.ofPower(
                    outputPower / Signals.meanPower(chain.apply(Signals.scaled(signal, Decibels.toAmplitude(gainDb)))));
            if (Math.abs(shortDb) < TOLERANCE_DB) {
                break;
            }
            double slope = step == 0 ? 1 : Math.max(0.25, (lastShortDb - shortDb) / (gainDb - lastDb));
            lastDb = gainDb;
            lastShortDb = shortDb;
            gainDb += shortDb / slope;
        }
        return Decibels.toAmplitude(gainDb);
    }

    /** The band-limited drive that a predistorter makes of a loop. */
    static Samples drive(Samples wanted, Predistorter inverse, Amplifier model, Spectrum.Band channel) {
        return Signals.through(wanted, BandLimitedPredistorter.usual(inverse, model, channel)::predistort);
    }

    /** The drive with which a predistorter gets this power out of its model. */
    static Samples predistorted(
            Samples wanted, UnaryOperator<Samples> predistort, Amplifier model, double outputPower) {
        double gain = gainFor(wanted, x -> ModelRig.output(model, predistort.apply(x)), outputPower);
        return predistort.apply(Signals.scaled(wanted, gain));
    }

    /** Returns the drive with which a learnt predistorter gets this power out of the model that it was learnt from. */
    static Samples predistorted(Samples wanted, LearnedPredistorter learnt, Spectrum.Band channel, double outputPower) {
        return predistorted(
                wanted, x -> drive(x, learnt, learnt.amplifier(), channel), learnt.amplifier(), outputPower);
    }
}
