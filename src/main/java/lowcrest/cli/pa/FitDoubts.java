package lowcrest.cli.pa;

import java.io.IOException;
import java.util.function.Consumer;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.fit.Aligner;
import lowcrest.amplifier.fit.Fit;
import lowcrest.amplifier.fit.Pair;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bands;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.pa.AveragingRig;
import lowcrest.recording.Datatype;
import lowcrest.recording.Recording;

/** What makes a model of recordings worthless, or its NMSE better than it is. */
final class FitDoubts {
    private static final double CLIPPED_SHARE = 1e-3;
    private static final double USELESS_NMSE_DB = -10;
    private static final double POOR_NMSE_DB = -18;
    private static final double STEADY_DB = 0.3;
    private static final double USUAL_MATCHED_SHARE = 0.7;

    private FitDoubts() {}

    /** Reads a whole recording, refuses one that cannot be aligned, and gives its warnings. */
    static Samples loadChecked(Recording recording, int maxSamples, Consumer<String> warn) throws IOException {
        Samples samples = recording.load(maxSamples);
        Aligner.check(samples, recording.name());
        recording.warnings().forEach(warn);
        return samples;
    }

    static void ofClipping(Recording recording, Samples y, Consumer<String> warn) {
        Datatype type = recording.datatype();
        long clipped = type.isInteger() ? AveragingRig.clippedSamples(y, type.lowest(), type.highest()) : 0;
        String what = recording.name() + " is clipped in " + Units.count(clipped, "sample");
        if (clipped > CLIPPED_SHARE * y.capacity()) {
            throw new BadInput(
                    what + ", which would pass for the amplifier's saturation; record it again with less gain");
        } else if (clipped > 2) { // a file that was scaled to fit has its one peak there
            warn.accept(what + ", so the model's highest peaks are the receiver's");
        }
    }

    /** Warns of a poor alignment. {@code commonSamples} is the most that the two recordings could share. */
    static void ofAlignment(Pair pair, double commonSamples, Consumer<String> warn) {
        if (!pair.gaps().isEmpty()) {
            Pair.Gap gap = pair.gaps().get(0);
            warn.accept("the output has a gap near sample " + gap.nearSample() + ", with "
                    + Units.count(Math.abs(gap.lostSamples()), "sample")
                    + (gap.lostSamples() > 0 ? " missing" : " too many")
                    + (pair.gaps().size() > 1
                            ? ", and " + Units.count(pair.gaps().size() - 1, "more gap")
                            : "")
                    + "; each side is aligned by itself");
        }
        if (pair.length() < USUAL_MATCHED_SHARE * commonSamples) {
            warn.accept("only " + Units.count(pair.length(), "sample")
                    + " of the output are the input in one piece; the rest is left out");
        }
        if (pair.changeDb() > STEADY_DB) {
            warn.accept(
                    "the output's level changed by " + Units.db(pair.changeDb())
                            + " between loops; the model and its NMSE are those of their mean, so let the amplifier settle and fix the receiver's gain");
        }
    }

    static void ofFit(Fit fit, Pair pair, Consumer<String> warn) {
        if (!(fit.nmseDb() < USELESS_NMSE_DB)) {
            throw new BadInput("the best model explains too little of the output, with an NMSE of "
                    + Units.db(fit.nmseDb()) + "; record more loops or less noise");
        } else if (fit.nmseDb() > POOR_NMSE_DB) {
            warn.accept("this is a poor model, and ACLRs from it will flatter; record more loops or less noise");
        }
        if (Signals.paprDb(pair.output()) > Signals.paprDb(pair.input()) + 1) {
            warn.accept(
                    "the output has higher peaks than the input; is it noisy, or are --input and --output the wrong way round?");
        }
        FittedAmplifier.Stimulus stimulus = fit.amplifier().stimulus();
        if (stimulus.bandShare() > Bands.WIDEST_CHANNEL) {
            warn.accept(
                    "the rate is under 3.2 times the signal's width, so the model has not seen the adjacent channels");
        } else if (!Bands.holdsNeighbours(
                new Spectrum.Band(stimulus.bandCentre() + pair.cyclesPerSample(), stimulus.bandShare()))) {
            warn.accept(
                    "the signal lies so far off the output's centre that the model has not seen all of one adjacent channel");
        }
    }
}
