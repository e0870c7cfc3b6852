package lowcrest.amplifier;

import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;

/**
 * Solid-state amplifier without memory or phase distortion: y = x / (1 + (|x|/A)^2p)^(1/2p) (Rapp, ESA SP-332, 1991). Its
 * predistorter is the exact inverse, x = y / (1 − (|y|/A)^2p)^(1/2p), up to the output that a full-scale drive gives.
 */
public final class RappAmplifier implements Amplifier, Response {
    /** The table reaches 12 dB past saturation. */
    private static final double TABLE_SPAN = 16;

    /** Under this saturation, floats cannot resolve the inverse near a full-scale drive. */
    private static final double LEAST_FOR_ROOTS = 0.1;

    private final double saturationAmplitude;
    private final double smoothness;
    private final GainTable forward;
    private final GainTable inverse;
    private final double maxDrive;

    /**
     * @param saturationAmplitude A, where 1.0 is converter full scale
     * @param smoothness p; infinity is a hard limiter
     */
    public RappAmplifier(double saturationAmplitude, double smoothness) {
        if (!(saturationAmplitude >= 0.01 && saturationAmplitude <= 100 && smoothness >= 0.5)) {
            throw new IllegalArgumentException("rapp needs sat from 0.01 to 100 and p of 0.5 or more, got sat="
                    + saturationAmplitude + " and p=" + smoothness);
        }
        this.saturationAmplitude = saturationAmplitude;
        this.smoothness = smoothness;
        double saturationPower = saturationAmplitude * saturationAmplitude;
        forward = new GainTable(this::gain, Math.min(1.01, TABLE_SPAN * saturationPower));
        // Stopping just short keeps rounding and interpolation from carrying the drive past full scale.
        maxDrive = smoothness == Double.POSITIVE_INFINITY ? Math.min(0.999, saturationAmplitude) : 0.999;
        double maxOutputPower = Math.pow(maxDrive * gain(maxDrive * maxDrive), 2);
        inverse = new GainTable(
                power -> power >= maxOutputPower
                        ? maxDrive / Math.sqrt(power)
                        : Math.pow(1 - Math.pow(power / saturationPower, smoothness), -0.5 / smoothness),
                maxOutputPower);
    }

    @Override
    public double saturationAmplitude() {
        return saturationAmplitude;
    }

    public double smoothness() {
        return smoothness;
    }

    @Override
    public String kind() {
        return "rapp";
    }

    @Override
    public int parameters() {
        return 4;
    }

    @Override
    public void amplify(Samples x, int count) {
        apply(forward, 1, 0, x, count);
    }

    @Override
    public Predistorter predistorter() {
        float ceiling = (float) Math.pow(maxDrive, -4);
        return (x, count) -> apply(inverse, -1, ceiling, x, count);
    }

    private void apply(GainTable table, int sign, float ceiling, Samples x, int count) {
        if (Simd.ENABLED && smoothness == 2 && saturationAmplitude >= LEAST_FOR_ROOTS) {
            double power = saturationAmplitude * saturationAmplitude;
            table.applyScalar(x, VectorRapp.apply(x.re, x.im, count, (float) (sign / (power * power)), ceiling), count);
        } else {
            table.apply(x, count);
        }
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
