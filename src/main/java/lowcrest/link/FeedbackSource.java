package lowcrest.link;

/** The sender's end of the way back. */
public interface FeedbackSource {
    /** Writes the next message that has arrived by this position of the sender's stream; returns its length, or 0. */
    int poll(long nowSamples, byte[] message);
}
