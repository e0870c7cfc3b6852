package lowcrest.amplifier.learn;

import java.util.function.DoubleUnaryOperator;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.GainTable;
import lowcrest.amplifier.Predistorter;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.polynomial.MemoryPolynomial;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import org.ejml.data.ZMatrixRMaj;

/**
 * What has been learnt of an amplifier so far, and how far that may be trusted. It counts as saturated at its <i>cap</i>, the hardest drive
 * that is safe for now. Its predistorter is worked out from the model, and needs no fit of its own.
 */
public final class LearntAmplifier implements Amplifier {
    /** Limiting the predistorter's band lifts the drive's peaks by up to this factor. */
    private static final double OVERSHOOT = 1.1;

    /** Peaks between the samples are higher still. */
    private static final double BETWEEN_SAMPLES = 1.15;

    /** The wanted output is bent toward the ceiling by a Rapp curve of this smoothness. */
    private static final double BEND_SMOOTHNESS = 12;

    private static final ThreadLocal<Samples[]> SCRATCH = ThreadLocal.withInitial(() -> new Samples[] {new Samples(0)});

    private final double cap;
    private final double marginDb;
    private final GainCurve curve;
    private final GainTable forward;
    private final GainTable inverse;
    private final MemoryPolynomial memory;
    private final ModulatorFaults faults;

    LearntAmplifier(ModelTerms terms, ZMatrixRMaj weights, double cap) {
        this.cap = cap;
        marginDb = 0;
        double range = BETWEEN_SAMPLES * maxDrive();
        curve = new GainCurve(weights, range);
        memory = terms.memoryPart(weights, range);
        faults = ModulatorFaults.of(terms, weights);
        forward = new GainTable(
                power -> curve.gain(Math.sqrt(power)), power -> curve.phaseRad(Math.sqrt(power)), range * range);

        double ceiling = curve.output(cap);
        DoubleUnaryOperator driveFor = curve.inverse(cap);
        DoubleUnaryOperator drive =
                power -> driveFor.applyAsDouble(Math.sqrt(power) * RappAmplifier.gain(power, ceiling, BEND_SMOOTHNESS));
        inverse = new GainTable(
                power -> power == 0 ? 1 : drive.applyAsDouble(power) / Math.sqrt(power),
                power -> -curve.phaseRad(drive.applyAsDouble(power)),
                4 * ceiling * ceiling);
    }

    private LearntAmplifier(LearntAmplifier model, double marginDb) {
        this.marginDb = marginDb;
        cap = model.cap;
        curve = model.curve;
        forward = model.forward;
        inverse = model.inverse;
        memory = model.memory;
        faults = model.faults;
    }

    LearntAmplifier withMarginDb(double db) {
        return new LearntAmplifier(this, db);
    }

    /** The hardest drive that the predistorter aims for, as an amplitude. */
    public double cap() {
        return cap;
    }

    /** The gain for a steady carrier of this amplitude. */
    public double gain(double drive) {
        return curve.gain(drive);
    }

    /** The turn of phase for a steady carrier of this amplitude. */
    public double phaseRad(double drive) {
        return curve.phaseRad(drive);
    }

    public ModulatorFaults faults() {
        return faults;
    }

    @Override
    public boolean isLearning() {
        return true;
    }

    @Override
    public double marginDb() {
        return marginDb;
    }

    @Override
    public double saturationAmplitude() {
        return curve.output(cap);
    }

    @Override
    public double maxDrive() {
        return Math.min(1, OVERSHOOT * cap);
    }

    @Override
    public void amplify(Samples x, int count) {
        faults.apply(x, count);
        amplifyAlone(x, count);
    }

    /** The amplifier without the modulator before it. */
    void amplifyAlone(Samples x, int count) {
        Samples echoes = copy(x, count);
        memory.amplify(echoes, count);
        forward.apply(x, count);
        Arithmetic.addScaled(echoes, 0, 1, x, 0, count);
    }

    /** It inverts the curve, takes what the memory would then add from the wanted output, and inverts that. */
    @Override
    public Predistorter predistorter() {
        return (x, count) -> {
            Samples echoes = copy(x, count);
            inverse.apply(echoes, count);
            memory.amplify(echoes, count);
            Arithmetic.addScaled(echoes, 0, -1, x, 0, count);
            inverse.apply(x, count);
            faults.cancel(x, count);
        };
    }

    private static Samples copy(Samples x, int count) {
        Samples[] own = SCRATCH.get();
        own[0] = own[0].capacity() < count ? new Samples(count) : own[0];
        x.copyTo(0, own[0], 0, count);
        return own[0];
    }
}
