package lowcrest.amplifier;

import java.util.Optional;
import java.util.function.ObjIntConsumer;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.LeakageMeter;
import org.jspecify.annotations.Nullable;

/** A {@link TrueAmplifier} at work behind its converter. It keeps time by the samples that pass, and serves one thread. */
public final class SimulatedAmplifier {
    private final TrueAmplifier truth;
    private final double sampleRateHz;
    private final OutputStage stage;
    private final @Nullable LeakageMeter meter;
    private final @Nullable ObjIntConsumer<Samples> toMeter;
    private final Leakage leakage = new Leakage();
    private final @Nullable TrueEmission emission;
    private long position;

    /** @param metered whether to measure what it emits; ACLR also needs the oversampling for it */
    public SimulatedAmplifier(
            TrueAmplifier truth, Converter converter, double sampleRateHz, int oversample, boolean metered) {
        this.truth = truth;
        this.sampleRateHz = sampleRateHz;
        stage = new OutputStage(truth.model(), converter, oversample);
        LeakageMeter wide = metered && oversample >= LeakageMeter.MIN_OVERSAMPLE
                ? new LeakageMeter(stage.factor() * oversample)
                : null;
        meter = wide;
        toMeter = wide == null ? null : (run, count) -> wide.add(run, 0, count);
        emission = metered ? new TrueEmission() : null;
    }

    /** The saturation before any drift, from which a peak SNR counts. */
    public double saturationAmplitude() {
        return truth.model().saturationAmplitude();
    }

    /** Writes the part of a frame's output that lies in the sampled band to {@code out}, which may be the drive itself. */
    public void amplify(Samples drive, int count, Samples out) {
        double middleS = ((double) position + count / 2.0) / sampleRateHz;
        double driftDb = truth.drift().dbAt(middleS);
        double energy = stage.amplify(drive, count, driftDb, out, toMeter);
        position += count;
        if (meter != null) {
            meter.finish(leakage);
        }
        if (emission != null) {
            double saturationPower = Math.pow(saturationAmplitude(), 2) * Decibels.toPower(driftDb);
            emission.add(middleS, leakage, energy / saturationPower, count);
        }
    }

    /** Lets time pass with nothing sent. */
    public void idle(long count) {
        position += count;
    }

    /** What it has emitted so far, if it is metered. */
    public Optional<TrueEmission> emission() {
        return Optional.ofNullable(emission);
    }
}
