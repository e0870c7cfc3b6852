package lowcrest.link.manners;

import java.util.SplittableRandom;
import lowcrest.dsp.Seeds;
import lowcrest.frame.LinkTiming;
import lowcrest.link.mac.AirFeedback;
import lowcrest.waveform.Profile;

/**
 * Listening before talking. A burst waits until the channel has been quiet for longer than the gap before an answer, and then for a
 * random time. A node that was the last to have the air waits longer than any other does, so two links take it in turn. An answer
 * needs only a channel that is clear at that moment. Times are in samples.
 */
public final class Contention {
    /** An answer may come this much later than the turnaround: the radios' buffers, and decoding. */
    private static final double LATENESS_S = 0.07;

    /** Nobody starts until this long after a gap, so that the node which had the air is sure to have seen that gap. */
    private static final double AFTER_GAP_S = 0.025;

    /** The random wait is at most this. It is the same on every radio, or the quickest would have the air to itself. */
    private static final double MOST_BACK_OFF_S = 0.15;

    /** From one node's decision until another has heard its burst: a slow radio's lead-in, and the hearer's buffers. */
    private static final double NOTICED_S = 0.12;

    /** So long a quiet shows that the burst which is being answered has ended. */
    private static final double CLEAR_S = 0.002;

    /** Two nodes may go on handing each other the air for this long. */
    private static final double EXCHANGE_S = 1.2;

    /** A burst ends after this long. It is more than any {@code burst}, so only one that never takes turns is cut. */
    private static final double LONGEST_BURST_S = 2.5;

    final long longestBurst;
    private final CarrierSense sense;
    private final SplittableRandom random;
    private final long turnaround;
    private final long gap;
    private final long leastWait;
    private final long mostBackOff;
    private final long courtesy;
    private final long clear;
    private final long exchange;
    private final double patienceS;
    private final long patience;

    /** In the receiver's stream. */
    private long unkeyedAt;

    private long takenUntil;
    private long peerHeardAt = Long.MIN_VALUE / 2;
    private long lastGapAt;
    private long waitingSince = -1;
    private long backOff;
    private boolean inGap;
    private boolean hadAirLast;

    /**
     * A node that has yet to hear anything.
     *
     * @param leadInS the silence that the radio starts each burst with
     * @param seed must differ from node to node
     */
    public Contention(Profile profile, Manners.Listening listening, double leadInS, CarrierSense sense, long seed) {
        this.sense = sense;
        random = Seeds.random(seed, "listening");
        long look = ChannelMonitor.lookSamples(profile);
        gap = profile.samples(Math.max(Math.max(listening.turnaroundS(), leadInS), AirFeedback.USUAL_TURNAROUND_S)
                        + LATENESS_S)
                + 3 * look;
        turnaround = profile.samples(Math.max(0, listening.turnaroundS() - leadInS));
        leastWait = gap + profile.samples(AFTER_GAP_S) + look;
        mostBackOff = profile.samples(MOST_BACK_OFF_S) + 6 * look;
        courtesy = mostBackOff + profile.samples(NOTICED_S) + 2 * look;
        clear = profile.samples(CLEAR_S);
        exchange = LinkTiming.samples(profile, EXCHANGE_S);
        longestBurst = LinkTiming.samples(profile, LONGEST_BURST_S);
        patienceS = listening.patienceS();
        patience = profile.samples(patienceS);
    }

    /** The channel is in use until this time, whatever its power says: a frame has been decoded, or Morse announced. */
    void taken(long until) {
        takenUntil = Math.max(takenUntil, until);
    }

    /** Only what follows a frame of the far node's at once is an answer. */
    void heardPeer(long now) {
        peerHeardAt = now;
    }

    boolean mayPeerBeWaiting(long now) {
        return now - peerHeardAt < patience;
    }

    /** The transmitter is off again. What was heard before says nothing of the channel now. */
    void unkeyed() {
        unkeyedAt = sense.heardUntil();
    }

    /** Follows the channel, and returns how long it has been quiet. Call it every few milliseconds while the transmitter is off. */
    long observe(long now) {
        long heard = sense.heardUntil();
        long quiet = Math.min(heard - Math.max(sense.busyUntil(), unkeyedAt), now - takenUntil);
        hadAirLast &= !(inGap && quiet < gap);
        inGap = quiet >= gap;
        lastGapAt = inGap ? now : lastGapAt;
        return quiet;
    }

    /** Returns whether a burst may start now. If so, it is taken to start. */
    boolean mayStart(long now, Etiquette.Claim claim) {
        long quiet = observe(now);
        if (waitingSince < 0) {
            waitingSince = now;
            backOff = random.nextLong(mostBackOff);
        }
        boolean answers = now - peerHeardAt >= turnaround
                && now - peerHeardAt < gap
                && (claim == Etiquette.Claim.REPLY || (claim == Etiquette.Claim.HANDED && now - lastGapAt < exchange));
        if (quiet < (answers ? clear : leastWait + backOff + (hadAirLast ? courtesy : 0))) {
            return false;
        }
        waitingSince = -1;
        inGap = false;
        hadAirLast = true;
        return true;
    }

    /** Whether the burst that waits has done so for too long. */
    boolean isHopeless(long now) {
        return waitingSince >= 0 && now - waitingSince > patience + leastWait + mostBackOff + courtesy;
    }

    ChannelBusy failure() {
        return new ChannelBusy(patienceS);
    }
}
