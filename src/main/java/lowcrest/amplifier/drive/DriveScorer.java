package lowcrest.amplifier.drive;

import java.util.Objects;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.Emission;
import lowcrest.amplifier.OutputStage;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.LeakageMeter;
import org.jspecify.annotations.Nullable;

/**
 * Works out what a frame's drive makes an amplifier emit: on the model as it is, and with the saturation off by the tolerance
 * either way. An instance serves one thread.
 */
public final class DriveScorer {
    private final double saturationPower;
    private final double toleranceDb;
    private final double marginDb;
    private final boolean rounds;
    private final OutputStage model;
    private final @Nullable OutputStage sketch;
    private final @Nullable LeakageMeter meter;
    private final @Nullable ObjIntConsumer<Samples> toMeter;
    private final Correlator sums = new Correlator();
    private final Leakage sketched = new Leakage();
    private final Samples emitted;

    /**
     * @param cheaper a sketch of the amplifier, for quick scores
     * @param metered whether to measure ACLR
     * @param emitted takes the model's output, and must hold the longest frame
     */
    public DriveScorer(
            Amplifier amplifier,
            Optional<Amplifier> cheaper,
            Converter converter,
            double toleranceDb,
            int oversample,
            boolean metered,
            Samples emitted) {
        this.toleranceDb = toleranceDb;
        marginDb = amplifier.marginDb();
        rounds = converter.bits() > 0;
        saturationPower = Math.pow(amplifier.saturationAmplitude(), 2);
        model = new OutputStage(amplifier, converter, oversample);
        sketch = cheaper.map(small -> new OutputStage(small, converter, oversample))
                .orElse(null);
        if (metered) {
            LeakageMeter.requireRoom(oversample);
        }
        LeakageMeter wide = metered ? new LeakageMeter(model.factor() * oversample) : null;
        meter = wide;
        toMeter = wide == null ? null : (run, count) -> wide.add(run, 0, count);
        this.emitted = emitted;
    }

    /** The model's output for the last frame that was scored to the end, at the instants of the drive's samples. */
    Samples emitted() {
        return emitted;
    }

    /** Whether the converter adds noise, so that too much back-off spoils the ACLR too. */
    boolean rounds() {
        return rounds;
    }

    /** See {@link Amplifier#marginDb}. */
    double marginDb() {
        return marginDb;
    }

    boolean hasSketch() {
        return sketch != null;
    }

    /**
     * Scores a drive on the whole model, and returns the ACLR that a limit holds.
     *
     * @param hopelessDb once the ACLR is known to be under this, the rest is skipped, and the emission is left incomplete
     */
    double score(Samples drive, int count, double hopelessDb, Emission emission) {
        if (toleranceDb == 0 || meter == null) {
            emit(model, drive, count, emission, emission.nominal);
            emission.weaker.set(emission.nominal);
            emission.stronger.set(emission.nominal);
            return emission.aclrDb();
        }
        if (aclrDb(model, drive, count, -toleranceDb, emission.weaker) < hopelessDb) {
            return emission.weakerAclrDb();
        }
        aclrDb(model, drive, count, toleranceDb, emission.stronger);
        emit(model, drive, count, emission, emission.nominal);
        return emission.heldAclrDb();
    }

    /** The quick score: the ACLR on the sketch, at the weak end of the tolerance. */
    double scoreQuickly(Samples drive, int count) {
        return aclrDb(Objects.requireNonNull(sketch), drive, count, -toleranceDb, sketched);
    }

    /** Fills in the emission of a frame that got only the quick score. It has the sketch's power, and no ACLR. */
    void estimatePower(Samples drive, int count, Emission emission) {
        emit(Objects.requireNonNull(sketch), drive, count, emission, null);
        emission.nominal.clear();
        emission.weaker.clear();
        emission.stronger.clear();
    }

    private double aclrDb(OutputStage stage, Samples drive, int count, double saturationDb, Leakage leakage) {
        stage.measure(drive, count, saturationDb, null, toMeter);
        if (meter != null) {
            meter.finish(leakage);
        }
        return leakage.aclrDb();
    }

    /** Keeps the output at the model's own saturation, with its power and, if asked, its leakage. */
    private void emit(OutputStage stage, Samples drive, int count, Emission emission, @Nullable Leakage leakage) {
        stage.measure(drive, count, 0, emitted, leakage == null ? null : toMeter);
        emission.setPower(sums.energy(drive, 0, count), sums.energy(emitted, 0, count) / saturationPower, count);
        if (meter != null && leakage != null) {
            meter.finish(leakage);
        }
    }
}
