package lowcrest.amplifier;

/** No level of a signal meets the ACLR limit. */
public final class UnreachableLimit extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    UnreachableLimit(String message) {
        super(message);
    }
}
