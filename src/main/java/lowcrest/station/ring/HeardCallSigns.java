package lowcrest.station.ring;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import lowcrest.link.wire.CallSign;
import lowcrest.link.wire.Notice;
import lowcrest.modem.ReceivedFrame;

/** The call signs in the notices that a node has heard, from any link. One thread adds to it, and any may read. */
public final class HeardCallSigns {
    /** Anybody can send notices, so later ones are dropped. */
    private static final int MOST = 16;

    private final Notice notice = new Notice();
    private final List<CallSign> signs = new CopyOnWriteArrayList<>();

    /** Borrows any frame. */
    public void add(ReceivedFrame frame) {
        if (signs.size() < MOST && notice.read(frame) && notice.hasCallSign() && !isKnown()) {
            signs.add(notice.callSign());
        }
    }

    /** In the order that they were first heard. */
    public List<String> texts() {
        return signs.stream().map(CallSign::text).toList();
    }

    private boolean isKnown() {
        for (int n = 0; n < signs.size(); n++) {
            if (notice.isFrom(signs.get(n))) {
                return true;
            }
        }
        return false;
    }
}
