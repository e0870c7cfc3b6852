package lowcrest.radio;

/** A radio or its library is missing, cannot be had, or was lost. The message names the cure. */
public final class RadioException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public RadioException(String message) {
        super(message);
    }

    public static RadioException lost(String radio) {
        return new RadioException(radio + " stopped answering; check its cable and power, and plug it in again");
    }

    public static RadioException halted(String radio) {
        return new RadioException(radio + " was told to stop");
    }
}
