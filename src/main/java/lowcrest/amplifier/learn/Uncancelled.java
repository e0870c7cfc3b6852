package lowcrest.amplifier.learn;

import lowcrest.dsp.Decibels;

/**
 * How much of the distortion that a predistorter should cancel is taken to stay in the neighbours. Nobody hears them, so the model is only
 * extrapolated there. The constants were set on the models of two measured amplifiers, one of them a GaN Doherty with a long memory.
 */
final class Uncancelled {
    /** These shares of the power that is cancelled with the curve, and with the memory, are always taken to be left. */
    private static final double OF_CURVE = Decibels.toPower(-30);

    private static final double OF_MEMORY = Decibels.toPower(-20);

    /** If the distortion's gain ripples over the channel by well over this deviation, the share below is left too. */
    private static final double TELLING_RIPPLE = 0.06;

    private static final double OF_CURVE_IF_RIPPLED = 0.23;

    /**
     * A ripple is memory that is too long for the model, and comes with short memory, which shows much sooner. So while the excerpts leave the ripple open, it is taken
     * to leave so many times the short memory's power.
     */
    private static final double RIPPLE_FOR_MEMORY = 2.5;

    private Uncancelled() {}

    /**
     * Returns the power that is left. All powers are those in one neighbour, in any one unit.
     *
     * @param curve what the model's curve would put there with no predistortion
     * @param memory the same of its memory
     * @param errors the mean of what the errors of its weights put there
     */
    static double power(double curve, double memory, double errors, RippleBounds ripple) {
        double guessed = RIPPLE_FOR_MEMORY * (memory + errors);
        double rippled = Math.max(share(ripple.least()) * curve, Math.min(share(ripple.most()) * curve, guessed));
        return OF_CURVE * curve + OF_MEMORY * memory + rippled;
    }

    private static double share(double ripple) {
        return OF_CURVE_IF_RIPPLED / (1 + Math.pow(TELLING_RIPPLE / ripple, 6));
    }
}
