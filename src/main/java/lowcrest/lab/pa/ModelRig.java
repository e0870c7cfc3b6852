package lowcrest.lab.pa;

import java.util.Optional;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.OutputStage;
import lowcrest.amplifier.fit.Pair;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bands;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.dsp.meter.SpectrumSum;
import lowcrest.dsp.meter.Welch;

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
        return Optional.of(leakage(model, pair.input(), new Spectrum.Band(0, bandShare)));
    }

    /** What a loop becomes in the amplifier, within the sampled band and at unit small-signal gain. */
    static Samples output(Amplifier amplifier, Samples loop) {
        return Signals.through(loop, new OutputStage(amplifier, Converter.IDEAL, SAMPLES_PER_CHIP)::amplify);
    }

    /** The leakage of the amplifier's whole output, in which the neighbours may lie beyond the sampled band. */
    static Leakage leakage(Amplifier amplifier, Samples loop, Spectrum.Band channel) {
        double spacing = LeakageMeter.SPACING * channel.widthHz();
        double needed = Spectrum.rateForLeakageHz(channel, 2 * spacing);
        OutputStage stage = new OutputStage(
                amplifier,
                Converter.IDEAL,
                Math.min(1 / channel.widthHz(), OutputStage.LEAST_SAMPLES_PER_CHIP / needed));
        int factor = stage.factor();
        int bins = factor * Bands.bins(channel.widthHz(), loop.capacity());
        SpectrumSum sum = new SpectrumSum(bins);
        Welch welch = new Welch(bins, (start, power) -> sum.add(power));
        Samples drive = Signals.slice(loop, -OutputStage.REACH, loop.capacity() + 2 * OutputStage.REACH);
        int[] position = {-factor * OutputStage.REACH};
        stage.measure(drive, drive.capacity(), 0, null, (run, count) -> {
            int from = Math.max(0, -position[0]);
            int to = Math.min(count, factor * loop.capacity() - position[0]);
            welch.add(run, from, Math.max(0, to - from));
            position[0] += count;
        });
        return sum.mean(factor)
                .flatMap(spectrum -> spectrum.leakage(channel, spacing))
                .orElseThrow();
    }
}
