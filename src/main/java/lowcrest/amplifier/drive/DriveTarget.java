package lowcrest.amplifier.drive;

import lowcrest.fault.BadInput;

/** How hard to drive the amplifier: at a given output or input back-off, or as hard as an ACLR limit allows. */
public record DriveTarget(Kind kind, double db) {
    /** What {@code db} is. */
    public enum Kind {
        BACKOFF,
        /** Saturation power over the mean drive, before any predistortion. */
        INPUT_BACKOFF,
        ACLR
    }

    public DriveTarget {
        if (kind == Kind.INPUT_BACKOFF && !(db >= -20 && db <= 80)) {
            throw new BadInput("the input back-off must be from −20 to 80 dB, got " + db);
        } else if (kind != Kind.INPUT_BACKOFF && !(db > 0 && db <= 80)) {
            throw new BadInput((kind == Kind.ACLR ? "the ACLR limit" : "the back-off")
                    + " must be above 0 and at most 80 dB, got " + db);
        }
    }

    public static DriveTarget backoff(double db) {
        return new DriveTarget(Kind.BACKOFF, db);
    }

    public static DriveTarget aclr(double db) {
        return new DriveTarget(Kind.ACLR, db);
    }

    public static DriveTarget inputBackoff(double db) {
        return new DriveTarget(Kind.INPUT_BACKOFF, db);
    }
}
