package lowcrest.dsp.meter;

import lowcrest.dsp.Decibels;

/**
 * Energy in a channel and in its four neighbours, one and two spacings away on each side, on any common scale. A neighbour that
 * was not measured is NaN.
 */
public final class Leakage {
    private double own;
    private double lower;
    private double upper;
    private double secondLower;
    private double secondUpper;

    void set(double own, double lower, double upper, double secondLower, double secondUpper) {
        this.own = own;
        this.lower = lower;
        this.upper = upper;
        this.secondLower = secondLower;
        this.secondUpper = secondUpper;
    }

    /** Forgets all that was measured. */
    public void clear() {
        set(0, 0, 0, 0, 0);
    }

    /** Becomes a copy of {@code other}. */
    public void set(Leakage other) {
        set(other.own, other.lower, other.upper, other.secondLower, other.secondUpper);
    }

    public void add(Leakage other) {
        set(
                own + other.own,
                lower + other.lower,
                upper + other.upper,
                secondLower + other.secondLower,
                secondUpper + other.secondUpper);
    }

    /** The energy in the channel itself. */
    public double own() {
        return own;
    }

    /** The energy in the adjacent channel below. */
    public double lower() {
        return lower;
    }

    /** The energy in the adjacent channel above. */
    public double upper() {
        return upper;
    }

    /** The ACLR: the channel over the worst neighbour that was measured. It is NaN when none was. */
    public double aclrDb() {
        return Double.isNaN(secondDb()) ? firstDb() : Math.min(firstDb(), secondDb());
    }

    /** The channel over the worse of the two adjacent channels. */
    public double firstDb() {
        return Decibels.ofPower(own / Math.max(lower, upper));
    }

    /** The channel over the worse of the two channels beyond those. */
    public double secondDb() {
        return Decibels.ofPower(own / Math.max(secondLower, secondUpper));
    }

    /** The channel over the adjacent one below it. */
    public double lowerDb() {
        return Decibels.ofPower(own / lower);
    }

    /** The channel over the adjacent one above it. */
    public double upperDb() {
        return Decibels.ofPower(own / upper);
    }
}
