package lowcrest.dsp;

/** Energy in a channel and in its two neighbours, on any common scale. */
public final class Leakage {
    private double own;
    private double lower;
    private double upper;

    void set(double own, double lower, double upper) {
        this.own = own;
        this.lower = lower;
        this.upper = upper;
    }

    /** Raises both neighbours. */
    public void worsen(double db) {
        set(own, lower * Decibels.toPower(db), upper * Decibels.toPower(db));
    }

    public void add(Leakage other) {
        set(own + other.own, lower + other.lower, upper + other.upper);
    }

    /** The channel over its worse neighbour; NaN when nothing was measured. */
    public double aclrDb() {
        return Decibels.ofPower(own / Math.max(lower, upper));
    }

    /** The channel over its lower neighbour. */
    public double lowerDb() {
        return Decibels.ofPower(own / lower);
    }

    /** The channel over its upper neighbour. */
    public double upperDb() {
        return Decibels.ofPower(own / upper);
    }
}
