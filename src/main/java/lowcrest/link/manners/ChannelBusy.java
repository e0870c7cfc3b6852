package lowcrest.link.manners;

import lowcrest.io.Units;

/** A node that listens before it talks has run out of patience. */
public final class ChannelBusy extends RuntimeException {
    private static final long serialVersionUID = 1;

    ChannelBusy(double waitedS) {
        super(
                "the channel was never free in " + Units.time(waitedS)
                        + ", and `listen-before-talk` kept the transmitter off; choose another `frequency`, or raise `timeout` or `listen-margin`");
    }
}
