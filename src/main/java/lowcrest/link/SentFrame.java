package lowcrest.link;

/** What the sender remembers of a frame until the feedback has spoken of it. */
final class SentFrame {
    long endSample;
    double backoffDb;
    boolean lost;
    /** The chance of loss that the policy expected; NaN if it chose without feedback. */
    double expectedLoss;
    /** The report that the frame was planned on; −1 for none. */
    long basis;
}
