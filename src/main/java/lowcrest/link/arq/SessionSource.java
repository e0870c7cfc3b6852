package lowcrest.link.arq;

import lowcrest.link.DatagramSource;

/**
 * A source that outlives its receivers. Before it sends anything it asks what the receiver already has, and it asks again when
 * another takes that one's place. It is done when the receiver says so, not when its datagrams have arrived.
 */
public interface SessionSource extends DatagramSource {
    /** What a session takes of each datagram's {@link #MAX_BYTES}, for its name. */
    int NAME_BYTES = 4;

    /** How far a session has got. With no feedback there is only {@code SENDING}. */
    enum Stage {
        ASKING,
        SENDING,
        /** The receiver has checked and stored everything. */
        CONFIRMED,
        /** The receiver has given up. */
        REFUSED
    }

    /** Stands for the contents, in every datagram of a link with no feedback. */
    int name();

    Stage stage();

    /** Begins a session, in which nothing is known of the receiver. */
    void restart();

    /** Writes the body of a call, and returns its length. */
    int ask(byte[] buffer, int at);

    /** Takes the note in a feedback message of this session's receiver. Returns whether it answered the latest call. */
    boolean hear(byte[] note, int length);
}
