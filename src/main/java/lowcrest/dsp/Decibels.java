package lowcrest.dsp;

/** Conversions between decibels and ratios. */
public final class Decibels {
    private Decibels() {}

    public static double ofPower(double ratio) {
        return 10 * Math.log10(ratio);
    }

    public static double toPower(double db) {
        return Math.pow(10, db / 10);
    }

    public static double toAmplitude(double db) {
        return Math.pow(10, db / 20);
    }
}
