package lowcrest.link.manners;

import java.util.Optional;
import lowcrest.link.wire.CallSign;

/** What a user asks of every transmission. */
public record Manners(Optional<CallSign> callSign, Optional<DutyLimit> duty, Optional<Listening> listening) {
    public static final Manners NONE = new Manners(Optional.empty(), Optional.empty(), Optional.empty());

    /**
     * How a node listens before it talks.
     *
     * @param marginDb how far over the noise the channel's power makes it busy
     * @param turnaroundS the gap between a burst and its answer, which is not free for others
     * @param patienceS how long it waits for a channel that is never free
     */
    public record Listening(double marginDb, double turnaroundS, double patienceS) {}

    public boolean isEmpty() {
        return equals(NONE);
    }
}
