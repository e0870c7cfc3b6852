package lowcrest.amplifier;

/** How hard to drive the amplifier: at a given output back-off, or as hard as an ACLR limit allows. */
public record DriveTarget(Kind kind, double db) {
    /** What {@code db} is. */
    public enum Kind {
        BACKOFF,
        ACLR
    }

    public DriveTarget {
        if (!(db > 0 && db <= 80)) {
            throw new IllegalArgumentException((kind == Kind.ACLR ? "the ACLR limit" : "the back-off")
                    + " must be above 0 and at most 80 dB, got " + db);
        }
    }

    public static DriveTarget backoff(double db) {
        return new DriveTarget(Kind.BACKOFF, db);
    }

    public static DriveTarget aclr(double db) {
        return new DriveTarget(Kind.ACLR, db);
    }
}
