package lowcrest.frame.sync;

/** Finds sync fields in the stream, and proposes where frames start. */
public interface SyncSearch {
    /** Looks next for frames that start at {@code position} or later. */
    void restartAt(long position);

    /** Moves on past the start just proposed, when nothing was there. */
    void reject();

    /** Searches what has arrived. After it returns true, it must be restarted or told to {@link #reject}. */
    boolean scan();

    /** The proposed start, good to about a quarter period. */
    long start();

    /** The carrier's turn over one period, up to whole turns. */
    double turnRad();

    /** The whole turns a period that the carrier was found near. */
    default int wholeTurns() {
        return 0;
    }

    /** The share of the energy that repeats as a sync field's would, from 0 to 1. */
    double score();

    /** No start before this can still be proposed. */
    long earliestStart();
}
