package lowcrest.modem;

/** Where the {@link lowcrest.modem.drive.AmplifierDriver} leaves a frame's back-off for the link, which reads it once the frame has been answered. */
public final class Receipt {
    /** NaN until the frame has been shaped. */
    public volatile double backoffDb = Double.NaN;
}
