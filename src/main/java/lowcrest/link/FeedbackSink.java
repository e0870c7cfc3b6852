package lowcrest.link;

/** The receiver's end of the way back. Positions are those of the receiver's stream. */
public interface FeedbackSink {
    FeedbackSink NONE = (nowSamples, message, length) -> {};

    void send(long nowSamples, byte[] message, int length);

    /** Everything heard up to this position has been answered. */
    default void passed(long nowSamples) {}
}
