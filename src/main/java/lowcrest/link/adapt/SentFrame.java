package lowcrest.link.adapt;

import lowcrest.modem.Receipt;
import lowcrest.modem.Sendings;
import lowcrest.modem.drive.Drive;

/** What the sender remembers of a frame until its datagrams have been acknowledged or sent again. */
public final class SentFrame {
    public final Receipt receipt = new Receipt();

    /** How it was sent. Only the drive counts if it was not planned. */
    final McsCandidate mcs = new McsCandidate();

    public long number;
    public long startSample;
    public long endSample;
    public int payloadBytes;
    public boolean lost;

    /** This sending of its payload, and those that it added to. */
    public final Sendings sendings = new Sendings();

    /** What the receiver says that they lack, as a share of the data bits; NaN unless it holds them for an increment. */
    public double lack = Double.NaN;

    /** Whether the policy chose its mode. */
    boolean planned;

    /** The feedback message that the frame was planned on; −1 for none. */
    long basis;

    double forecastLevelDb;
    double doubtDb;

    /** The back-off that was expected, and the offset that its candidate then had. */
    double backoffDb;

    double offsetDb;

    /** The margin that a run of losses had added when it was planned. */
    double rescueDb;

    /** What the receiver held of its bits before it, and holds once it is known to be lost: see {@link ErrorModel#binarySnr}. */
    double heldSnr;

    /** Its place among the frames that were lost. */
    long lossNumber;

    public void setUnplanned(Drive drive) {
        mcs.drive = drive;
        planned = false;
        basis = -1;
        heldSnr = 0;
    }
}
