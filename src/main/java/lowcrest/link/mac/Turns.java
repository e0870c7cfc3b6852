package lowcrest.link.mac;

import static lowcrest.link.mac.Mac.COPIES;
import static lowcrest.link.mac.Mac.NEVER;

import java.util.SplittableRandom;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.LinkTiming;
import lowcrest.waveform.Profile;

/**
 * When one of two equal nodes may transmit. Each turn ends in a marker: a yield, which the other must answer with a turn of its own,
 * or a close, which leaves the air to whoever next wants it. A node that hears a turn break off takes over; one whose yield goes
 * unanswered asks again after a random time. Times are in samples.
 */
final class Turns {
    /** Why a node would start a turn unasked. */
    enum Need {
        NOTHING,
        /** It has only a question: what arrived, or whether the peer is there. */
        ANSWER,
        DATA
    }

    /** From a frame's end on the air until it has been decoded, at most: the radio's buffers, and a busy machine. */
    private static final double HEARING_S = 0.08;

    /** Two turns do not collide if they start further apart than this, the lead-in and a first frame: the later node hears the earlier. */
    private static final double SLOT_S = 0.05;

    /** The largest datagram in the slowest mode, at 50 kHz. */
    private static final double LONGEST_FRAME_S = 0.6;

    /** A retry waits for the longest frame. Where that outlasts this, the usual time for an answer leaves too few retries. */
    private static final double SHORT_FRAME_S = 0.1;

    private static final int MOST_DOUBLINGS = 3;

    /** A turn that nobody handed over may collide, so it is kept short. */
    private static final double GRABBED_BURST_S = 0.05;

    private final boolean simultaneous;
    private final SplittableRandom random;
    private final long turnaround;
    private final long burst;
    private final long grabbedBurst;
    private final DutyCycle duty;
    private final long leastSlot;
    /** A turn in which nothing is heard for this long has ended. */
    private final long quiet;

    private final long grace;

    /** It includes this node's last opening frame, which the peer's is taken to be like. */
    private long slot;

    private long answerAt = NEVER;
    private long dataAt;
    private long askAt;
    private long rightUntil;

    private int lastMarker = -1;
    private boolean awaitsAnswer;
    private boolean handed;
    private int misses;
    private long retries;

    Turns(Profile profile, TurnSettings settings, SplittableRandom random) {
        this.random = random;
        simultaneous = settings.simultaneous();
        turnaround = simultaneous ? 0 : profile.samples(Math.max(0, settings.turnaroundS() - settings.leadInS()));
        burst = LinkTiming.samples(profile, settings.burstS());
        grabbedBurst = simultaneous ? burst : Math.min(burst, LinkTiming.samples(profile, GRABBED_BURST_S));
        duty = new DutyCycle(profile, settings.leadInS());
        leastSlot = profile.samples(SLOT_S + settings.leadInS());
        slot = leastSlot;
        long longest = Math.min(FrameLayout.maxSamples(profile), LinkTiming.samples(profile, LONGEST_FRAME_S));
        quiet = longest + LinkTiming.samples(profile, HEARING_S);
        grace = 2 * Math.max(0, longest - profile.samples(SHORT_FRAME_S));
    }

    /** How much longer than usual a peer may be silent before it counts as lost. */
    long grace() {
        return grace;
    }

    /** After a close, the other node has the first right to the air for this long. */
    private long courtesy() {
        return turnaround + slot;
    }

    /** Turns that were started because a yield went unanswered, calls aside. */
    long retries() {
        return retries;
    }

    /** Takes a frame of the peer's. */
    void heard(long now, FrameHeader header) {
        if (header.turn == FrameHeader.Turn.KEEP) {
            lastMarker = -1;
            answerAt = simultaneous ? answerAt : now + quiet;
        } else if (lastMarker >= 0
                && header.payloadBytes == 0
                && Math.floorMod(header.frameNumber - lastMarker, FrameHeader.FRAME_NUMBERS) < COPIES) {
            return; // a copy, which may come out of the radio's buffers after it has been answered
        } else {
            lastMarker = header.frameNumber;
            answerAt = header.turn == FrameHeader.Turn.YIELD ? now + turnaround : simultaneous ? answerAt : NEVER;
            rightUntil = now + courtesy();
        }
        handed = header.turn != FrameHeader.Turn.KEEP;
        awaitsAnswer = false;
        misses = 0;
        if (!simultaneous) {
            dataAt = header.turn == FrameHeader.Turn.KEEP ? answerAt : now + turnaround;
            askAt = dataAt;
        }
    }

    /** Returns when the next turn may start. While it has no peer, a node keeps to its {@link DutyCycle}. */
    long startsAt(Need need, boolean calling) {
        long unasked = need == Need.DATA ? dataAt : need == Need.ANSWER ? askAt : NEVER;
        return calling
                ? Math.min(Math.max(answerAt, duty.nextAnswerAt()), Math.max(unasked, duty.nextCallAt()))
                : Math.min(answerAt, unasked);
    }

    /** Starts a turn, and returns how long it may carry data. */
    long start(long now, boolean calling) {
        if (awaitsAnswer && now >= askAt) {
            misses++;
            retries += calling ? 0 : 1;
        }
        handed = now >= answerAt || now < rightUntil;
        return handed ? burst : grabbedBurst;
    }

    /** Whether the peer has left the air to the turn that is starting. */
    boolean wasHanded() {
        return handed;
    }

    /** The turn's first frame lasts so long. */
    void opened(int samples) {
        slot = leastSlot + samples;
    }

    /** The turn's marker is being framed. It answers everything heard so far. */
    void mark(FrameHeader.Turn marker) {
        answerAt = NEVER;
        awaitsAnswer = marker == FrameHeader.Turn.YIELD;
    }

    /**
     * The turn is over. With one frequency, the radio is listening again.
     *
     * @param keyed how long the transmitter was on for a call; 0 for any other turn
     * @param framed how much of that was frames
     * @param leads true at one end of a pair. After a collision that end asks first
     */
    void ended(long now, FrameHeader.Turn marker, long keyed, long framed, boolean leads) {
        long backOff = keyed == 0 && misses == 0
                ? (leads ? 0 : 2 * slot)
                : random.nextLong(slot << Math.min(misses + 1, MOST_DOUBLINGS));
        if (marker == FrameHeader.Turn.YIELD) {
            // Long enough for a peer that missed the marker to take over.
            askAt = now + courtesy() + quiet + backOff;
        } else {
            askAt = now + courtesy();
        }
        dataAt = simultaneous ? 0 : askAt;
        rightUntil = 0;
        if (keyed == 0) {
            duty.answered();
        } else {
            // Calls that have collided must move apart by their whole length.
            duty.called(now, keyed, framed, backOff + random.nextLong(4 * framed));
        }
    }
}
