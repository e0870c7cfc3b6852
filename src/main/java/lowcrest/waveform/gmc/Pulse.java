package lowcrest.waveform.gmc;

import java.util.Arrays;

/** The shapes that an atom can have. Time t counts periods, the inverse of the subcarrier spacing. */
public enum Pulse {
    /** Flat, with quarter-sine ramps a quarter of a period long. Neighbours hardly overlap. */
    WEAK(0, "weak", 5.0 / 4, 9.0 / 8),
    /** A Gaussian with σ = 0.45. */
    STRONG(1, "strong", 17.0 / 8, 5.0 / 4),
    /** A raised cosine, for the cleanest spectrum. */
    HANN(2, "hann", 17.0 / 8, 5.0 / 4);

    private static final double RAMP = 0.25;
    private static final double SIGMA = 0.45;

    private final int id;
    private final String label;
    private final double periods;
    private final double usualStep;

    Pulse(int id, String label, double periods, double usualStep) {
        this.id = id;
        this.label = label;
        this.periods = periods;
        this.usualStep = usualStep;
    }

    /** Its number on the air. */
    int id() {
        return id;
    }

    /** The name that users type. */
    public String label() {
        return label;
    }

    /** A time step that suits it, in periods. */
    public double usualStep() {
        return usualStep;
    }

    /** Its samples, of unit energy, at so many to a period. */
    public float[] samples(int period) {
        double[] shape = new double[(int) Math.round(periods * period)];
        Arrays.setAll(shape, n -> at((n + 0.5) / period));
        double norm = Math.sqrt(Arrays.stream(shape).map(g -> g * g).sum());
        float[] samples = new float[shape.length];
        for (int n = 0; n < shape.length; n++) {
            samples[n] = (float) (shape[n] / norm);
        }
        return samples;
    }

    private double at(double t) {
        return switch (this) {
            case WEAK -> Math.sin(Math.PI / 2 * Math.min(1, Math.min(t, periods - t) / RAMP));
            case STRONG -> Math.exp(-0.5 * Math.pow((t - periods / 2) / SIGMA, 2));
            case HANN -> Math.pow(Math.sin(Math.PI * t / periods), 2);
        };
    }
}
