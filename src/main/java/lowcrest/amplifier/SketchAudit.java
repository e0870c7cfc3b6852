package lowcrest.amplifier;

/**
 * How the quick score of one kind of frame compares with its full score. The quick score is the ACLR on a sketch of the amplifier
 * at the weak end of the tolerance. The first frames, and then one in so many, get the full score as well. The others are held to
 * the limit by the quick one, with an allowance that covers nearly any difference seen.
 */
final class SketchAudit {
    private static final int FIRST_FRAMES = 8;
    private static final int FRAMES_PER_AUDIT = 32;
    private static final int MEMORY = 32;
    private static final double DEVIATIONS = 4;

    private long frames;
    private int audits;

    /** The quick score less the ACLR that the limit holds: the mean of that, and its variance. */
    private double flatteryDb;

    private double variance = 0.1 * 0.1;

    /** The mean of the quick score less the ACLR on the model itself, and at the strong end of the tolerance. */
    private double overNominalDb;

    private double overStrongerDb;

    /** Counts a frame, and says whether it needs the full score. */
    boolean isDue() {
        return ++frames <= FIRST_FRAMES || frames % FRAMES_PER_AUDIT == 0;
    }

    /** Learns from a frame that got both scores. */
    void note(double quickDb, Emission full) {
        audits = Math.min(MEMORY, audits + 1);
        double frameDb = quickDb - full.heldAclrDb();
        double surpriseDb = frameDb - flatteryDb;
        flatteryDb += surpriseDb / audits;
        variance += (surpriseDb * (frameDb - flatteryDb) - variance) / (audits + 1);
        overNominalDb += (quickDb - full.aclrDb() - overNominalDb) / audits;
        overStrongerDb += (quickDb - full.strongerAclrDb() - overStrongerDb) / audits;
    }

    /** Turns an emission whose {@code weaker} leakage is the quick score into an estimate of the full one. */
    void complete(Emission emission) {
        emission.nominal.setWorsened(emission.weaker, overNominalDb);
        emission.stronger.setWorsened(emission.weaker, overStrongerDb);
        emission.weaker.setWorsened(emission.weaker, flatteryDb + DEVIATIONS * Math.sqrt(variance));
    }
}
