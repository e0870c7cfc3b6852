package lowcrest.amplifier.drive;

import java.util.List;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;

/** No level of a signal meets the ACLR limit. */
public final class UnreachableLimit extends BadInput {
    private static final long serialVersionUID = 1;

    private final double bestDb;

    /**
     * @param cause the words before the best ACLR that can be had, which is rounded down so that it can be asked for
     * @param cure the words after it
     */
    public UnreachableLimit(double limitDb, String cause, double bestDb, String cure) {
        super(Units.format(
                "no back-off meets an ACLR of %.1f dB: %s %.1f dB; %s",
                limitDb, cause, Math.floor(10 * bestDb) / 10, cure));
        this.bestDb = bestDb;
    }

    /** Runs every check, and throws the refusal that allows the least, so that the limit which it names passes them all. */
    public static void throwStrictest(List<Runnable> checks) {
        UnreachableLimit strictest = null;
        for (Runnable check : checks) {
            try {
                check.run();
            } catch (UnreachableLimit refusal) {
                strictest = strictest == null || refusal.bestDb < strictest.bestDb ? refusal : strictest;
            }
        }
        if (strictest != null) {
            throw strictest;
        }
    }
}
