package lowcrest.amplifier;

import java.util.function.DoubleUnaryOperator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;
import lowcrest.fault.BadInput;

/**
 * Solid-state amplifier without memory: |y| = |x| / (1 + (|x|/A)^2p)^(1/2p) (Rapp, ESA SP-332, 1991). Its phase, if it has any,
 * turns with the output's power, by φ·|y|²/A².
 *
 * <p>The exact inverse, |x| = |y| / (1 − (|y|/A)^2p)^(1/2p), grows without bound at saturation, and its spikes are wider than any
 * converter's band. So the predistorter first bends the wanted output softly toward a ceiling just under saturation, and inverts that.
 */
public final class RappAmplifier implements Amplifier, Response {
    /** The table reaches 12 dB past saturation. */
    private static final double TABLE_SPAN = 16;

    /** The predistorter's largest drive is A·(1 + this/p). More wins no back-off at 35 to 45 dB of ACLR for p from 1 to 3. */
    private static final double DRIVE_PAST_SATURATION = 1.6;

    /** It leaves room under full scale for the peaks that band-limiting lifts. */
    private static final double MOST_DRIVE = 0.95;

    /** The bend toward the ceiling is a Rapp curve too, whose smoothness is p and this much more. */
    private static final double BEND_SMOOTHNESS = 10;

    /** Beyond this smoothness the amplifier is a hard limiter as far as floats can tell, and has nothing to invert. */
    private static final double LIMITER_SMOOTHNESS = 1000;

    private final double saturationAmplitude;
    private final double smoothness;
    private final double phaseRad;
    private final GainTable forward;
    private final GainTable inverse;

    /** One with no AM/PM. */
    public RappAmplifier(double saturationAmplitude, double smoothness) {
        this(saturationAmplitude, smoothness, 0);
    }

    /**
     * @param saturationAmplitude A, where 1.0 is converter full scale
     * @param smoothness p; infinity is a hard limiter
     * @param phaseRad φ, the AM/PM once the output is saturated
     */
    public RappAmplifier(double saturationAmplitude, double smoothness, double phaseRad) {
        if (!(saturationAmplitude >= 0.01 && saturationAmplitude <= 100 && smoothness >= 0.5)) {
            throw new BadInput("rapp needs sat from 0.01 to 100 and p of 0.5 or more, got sat=" + saturationAmplitude
                    + " and p=" + smoothness);
        } else if (!(Math.abs(phaseRad) <= Math.PI / 2)) {
            throw new BadInput("rapp needs a phase from -90 to 90 degrees, got " + (float) Math.toDegrees(phaseRad));
        }
        this.saturationAmplitude = saturationAmplitude;
        this.smoothness = smoothness;
        this.phaseRad = phaseRad;
        forward = table(this::gain, this::gain, 1, Math.min(2, TABLE_SPAN * saturationPower()));

        double mostDrive = Math.min(MOST_DRIVE, saturationAmplitude * (1 + DRIVE_PAST_SATURATION / smoothness));
        double ceiling = mostDrive * gain(mostDrive * mostDrive);
        DoubleUnaryOperator bend = power -> gain(power, ceiling, smoothness + BEND_SMOOTHNESS);
        inverse = table(power -> invert(bend.applyAsDouble(power), power), bend, -1, 4 * ceiling * ceiling);
    }

    @Override
    public double saturationAmplitude() {
        return saturationAmplitude;
    }

    public double smoothness() {
        return smoothness;
    }

    public double phaseRad() {
        return phaseRad;
    }

    @Override
    public String kind() {
        return "rapp";
    }

    @Override
    public void amplify(Samples x, int count) {
        if (Simd.ENABLED && smoothness == 2 && phaseRad == 0) {
            float knee = (float) (1 / (saturationPower() * saturationPower()));
            forward.applyScalar(x, VectorRapp.apply(x.re, x.im, count, knee), count);
        } else {
            forward.apply(x, count);
        }
    }

    @Override
    public Predistorter predistorter() {
        return inverse::apply;
    }

    /** A table of {@code gain}, which turns the phase with or against the power that {@code outputGain} gives. */
    private GainTable table(DoubleUnaryOperator gain, DoubleUnaryOperator outputGain, int sign, double maxPower) {
        DoubleUnaryOperator turnRad =
                power -> sign * phaseRad * power * Math.pow(outputGain.applyAsDouble(power), 2) / saturationPower();
        return new GainTable(gain, phaseRad == 0 ? null : turnRad, maxPower);
    }

    /** The gain in front of the amplifier with which a sample of this power gets {@code wantedGain} from both together. */
    private double invert(double wantedGain, double power) {
        double output = power * wantedGain * wantedGain / saturationPower();
        return smoothness > LIMITER_SMOOTHNESS
                ? wantedGain
                : wantedGain * Math.pow(1 - Math.pow(output, smoothness), -0.5 / smoothness);
    }

    private double saturationPower() {
        return saturationAmplitude * saturationAmplitude;
    }

    private double gain(double power) {
        return gain(power, saturationAmplitude, smoothness);
    }

    /** Written about the larger of drive and saturation, so that a high p cannot overflow. */
    public static double gain(double power, double saturationAmplitude, double smoothness) {
        double drive = power / (saturationAmplitude * saturationAmplitude);
        double larger = Math.max(1, drive);
        double knee = drive == 1 ? 1 : Math.pow(Math.min(1, drive) / larger, smoothness);
        return Math.pow(1 + knee, -0.5 / smoothness) / Math.sqrt(larger);
    }
}
