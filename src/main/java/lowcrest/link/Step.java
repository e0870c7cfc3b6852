package lowcrest.link;

/** What a node's protocol has decided to do next. */
public enum Step {
    /** The frame is sealed, and starts now. */
    SEND,
    /** Zeros follow what was sent, and a transmitter that is on stays on. */
    SILENCE,
    /** Samples that have passed a transmit chain already start now: a notice, or Morse. The frame stays as it is. */
    SEND_SHAPED,
    /** The burst is complete. The protocol is asked again once it has gone out and the transmitter is off. */
    END_BURST,
    /** Nothing is due yet. */
    WAIT,
    /** The work is done: for a sender, everything has been acknowledged and stored, or with no feedback, sent. */
    FINISHED,
    /** The far node has given up. */
    REFUSED,
    TIMED_OUT
}
