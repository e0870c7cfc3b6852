package lowcrest.amplifier;

/**
 * How far a sketch of the amplifier flatters the ACLR of one kind of frame. The first frames, and then one in so many, go through the
 * whole model as well. The others are held to the limit by the sketch, with an allowance that covers nearly any difference seen.
 */
final class SketchAudit {
    private static final int FIRST_FRAMES = 8;
    private static final int FRAMES_PER_AUDIT = 32;
    private static final int MEMORY = 32;
    private static final double DEVIATIONS = 4;

    private long frames;
    private int audits;
    private double meanDb;
    private double variance = 0.1 * 0.1;

    /** Counts a frame, and says whether it needs the whole model. */
    boolean isDue() {
        return ++frames <= FIRST_FRAMES || frames % FRAMES_PER_AUDIT == 0;
    }

    /** The sketch gave a frame this much more ACLR than the model. */
    void note(double flatteryDb) {
        audits = Math.min(MEMORY, audits + 1);
        double surprise = flatteryDb - meanDb;
        meanDb += surprise / audits;
        variance += (surprise * (flatteryDb - meanDb) - variance) / (audits + 1);
    }

    double allowanceDb() {
        return meanDb + DEVIATIONS * Math.sqrt(variance);
    }
}
