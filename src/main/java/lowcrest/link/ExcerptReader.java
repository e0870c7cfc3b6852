package lowcrest.link;

/** The part of a sender that learns its amplifier from excerpts. It is called on the link's thread, with positions of the sender's stream. */
public interface ExcerptReader {
    /** For a sender that learns nothing. */
    ExcerptReader NONE = new ExcerptReader() {};

    /** Says whether a frame that starts now, and holds so many excerpts, should ask for them. */
    default boolean wants(long nowSamples, int excerpts) {
        return false;
    }

    /** Borrows a message that may be an {@link lowcrest.link.wire.ExcerptMessage}. */
    default void take(byte[] message, int length) {}

    /** All that has arrived by now has been taken, and a frame may be planned next. */
    default void passed(long nowSamples) {}

    /** Whether the drive would change sooner if excerpts came sooner. */
    default boolean isEager() {
        return false;
    }
}
