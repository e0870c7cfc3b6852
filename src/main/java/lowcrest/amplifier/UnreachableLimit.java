package lowcrest.amplifier;

import java.util.Locale;

/** No level of a signal meets the ACLR limit. */
public final class UnreachableLimit extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** @param cause a format with one place, for the best that can be had, which is rounded down so that it can be asked for */
    public UnreachableLimit(double limitDb, String cause, double bestDb) {
        super(String.format(
                Locale.ROOT, "no back-off meets an ACLR of %.1f dB: " + cause, limitDb, Math.floor(10 * bestDb) / 10));
    }
}
