package lowcrest.link.manners;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The rules that every transmission of one radio passes. It is asked before each piece that cannot be cut, such as a frame, and takes
 * whatever it allows as sent. It has no thread or clock: it is told the time, in samples.
 *
 * <p>A burst counts from its first piece until the transmitter is known to be off. Some of the duty cycle is always held back, for the
 * radio's padding, a notice of the next rest, and the call sign. So a call sign that is due never waits for the duty cycle.
 */
public final class Etiquette {
    /** What a transmitter is to do now. */
    public enum Verdict {
        /** Send the piece; or, if there is none, nothing is owed. */
        GO,
        /** Send the call sign, and ask again. */
        IDENTIFY,
        /** Send the notices of a rest, and ask again. */
        ANNOUNCE_REST,
        /** Turn the transmitter off, call {@link #unkeyed}, and ask again. */
        UNKEY,
        /** Ask again in a few milliseconds. */
        WAIT
    }

    /** Why a node wants to start a burst. */
    public enum Claim {
        UNASKED,
        /** The far node has handed it the air. */
        HANDED,
        /** To answer a burst briefly. */
        REPLY
    }

    /**
     * What a transmitter sends, in seconds.
     *
     * @param pieceS the longest piece, as far as it is known
     * @param identificationS the call sign in Morse, with its notices; 0 if there is none
     * @param noticesS those of a rest; 0 if it announces none
     * @param leadInS the silence that the radio starts each burst with
     */
    public record Lengths(double pieceS, double identificationS, double noticesS, double leadInS) {}

    /**
     * How the manners were kept.
     *
     * @param windowS NaN with no duty cycle, as is the share of the fullest window
     * @param restedS the time that a piece waited for the duty cycle
     * @param deferredS and for the channel
     * @param owesCallSign whether anything has been sent since the last call sign
     */
    public record Tally(
            Manners manners,
            double keyedS,
            double windowS,
            double mostShare,
            double restedS,
            double deferredS,
            int identifications,
            boolean owesCallSign) {}

    /** The longest piece that leaves time for a call sign every ten minutes. */
    public static final double LONGEST_IDENTIFIED_S = 480;

    /** The call sign goes ahead of the first piece that would end this long after the last one began, and a little later by itself. */
    private static final double CALL_SIGN_DUE_S = 540;

    private static final double CALL_SIGN_OVERDUE_S = 560;

    /** What a radio is taken to add to a burst besides its lead-in, until it has been seen to add less. */
    private static final double FIRST_PADDING_S = 0.1;

    /** It is taken to add so much more than it has lately. */
    private static final double PADDING_MARGIN_S = 0.02;

    /** More is a stall of the machine, and no habit of the radio. */
    private static final double MOST_PADDING_S = 0.25;

    private static final int SPARE_PADDINGS = 2;

    /** A window that is chosen allows at least this. */
    private static final double ROOMY_S = 1;

    private final Manners manners;
    private final double rateHz;
    private final long identification;
    private final long notices;
    private final long leadIn;
    private final @Nullable KeyedTime duty;
    private final @Nullable Contention contention;

    private long padding;
    private boolean keyed;
    private long keyedUntil;
    private long dataSince;
    private long identifiedAt = Long.MIN_VALUE / 2;
    private boolean owesCallSign;

    /** Whether a call sign has begun, and is not yet known to have gone out whole. */
    private boolean identifying;

    private long takenUntil;
    private long restUntil;

    /** The piece that the rest is for; 0 once it has gone. */
    private long restingPiece;

    private long askedAt = -1;
    private long keyedSum;
    private long restedSum;
    private long deferredSum;
    private int identifications;

    /**
     * Refuses a duty cycle that these lengths cannot keep.
     *
     * @param contention null unless it listens before it talks
     */
    public Etiquette(Manners manners, double rateHz, Lengths lengths, @Nullable Contention contention) {
        this.manners = manners;
        this.rateHz = rateHz;
        this.contention = contention;
        identification = samples(lengths.identificationS);
        notices = samples(lengths.noticesS);
        leadIn = samples(lengths.leadInS);
        padding = leadIn + samples(FIRST_PADDING_S);
        duty = manners.duty().map(limit -> newWindow(limit, lengths)).orElse(null);
    }

    /** A roomy window has as much for data as it holds back for the call sign, or more. */
    private KeyedTime newWindow(DutyLimit limit, Lengths lengths) {
        double leastS = need(samples(lengths.pieceS), identification > 0) / rateHz;
        double windowS = limit.windowFor(leastS, Math.max(ROOMY_S, leastS + lengths.identificationS));
        return new KeyedTime(samples(windowS), (long) (limit.share() * samples(windowS)));
    }

    /**
     * Decides on a piece that is ready to go.
     *
     * @param now during a burst, the end of what has been sent
     * @throws ChannelBusy if it listens first, and has waited too long
     */
    public Verdict ask(long now, long length, Claim claim) {
        countIdentification();
        boolean resting = now < restUntil;
        countWait(now, resting);
        if (resting) {
            return keyed ? Verdict.UNKEY : idle(now) == Verdict.IDENTIFY ? Verdict.IDENTIFY : waitFrom(now);
        } else if (!keyed && !mayKey(now, claim)) {
            if (contention != null && contention.isHopeless(now)) {
                throw contention.failure();
            }
            return waitFrom(now);
        } else if (keyed && contention != null && now - dataSince >= contention.longestBurst) {
            return Verdict.UNKEY;
        }
        boolean identifies = isCallSignDue(now + length);
        if (!affords(now, need(length, identifies))) {
            return rest(now, length);
        } else if (identifies) {
            return identify(now);
        }
        book(now, 0);
        restingPiece = 0;
        owesCallSign = identification > 0;
        return Verdict.GO;
    }

    /** Returns whether so much silence may follow within a burst. */
    boolean allowsSilence(long now, long length) {
        return affords(now, need(length, /* identifies= */ false));
    }

    /** Decides what happens while there is nothing to send, which is nothing unless the call sign is overdue. */
    Verdict idle(long now) {
        if (contention != null && !keyed) {
            contention.observe(now);
        }
        return now >= identifiedAt + samples(CALL_SIGN_OVERDUE_S) ? signOff(now) : Verdict.GO;
    }

    /** Decides what happens once everything has been sent. It ends in {@link Verdict#GO}, with the transmitter off. */
    public Verdict signOff(long now) {
        if (owesCallSign && affords(now, identification + padding) && (keyed || mayKey(now, Claim.UNASKED))) {
            return identify(now);
        } else if (keyed) {
            return Verdict.UNKEY;
        }
        return owesCallSign && !(contention != null && contention.isHopeless(now)) ? Verdict.WAIT : Verdict.GO;
    }

    /** The transmitter is off, after a burst whose samples ended at {@code sentUntil}. */
    public void unkeyed(long sentUntil, long now) {
        if (!keyed) {
            return;
        }
        countIdentification();
        long seen = now - sentUntil + samples(PADDING_MARGIN_S);
        padding = Math.min(Math.max(seen, (3 * padding + seen) / 4), mostPadding());
        book(now, 0);
        keyed = false;
        if (contention != null) {
            contention.unkeyed();
        }
    }

    /** Another node has said that it keeps the air until then. */
    void taken(long until) {
        takenUntil = Math.max(takenUntil, until);
        if (contention != null) {
            contention.taken(until);
        }
    }

    /** A frame of the far node's has been heard. */
    void heardPeer(long now) {
        if (contention != null) {
            contention.heardPeer(now);
        }
    }

    /** Whether a far node that listens as this one does may still be waiting for the channel. */
    boolean mayPeerBeWaiting(long now) {
        return contention != null && contention.mayPeerBeWaiting(now);
    }

    boolean owesCallSign() {
        return owesCallSign;
    }

    boolean isKeyed() {
        return keyed;
    }

    boolean listens() {
        return contention != null;
    }

    /** Returns when the present rest ends; a past time if there is none. */
    long restUntil() {
        return restUntil;
    }

    public Tally tally() {
        return new Tally(
                manners,
                keyedSum / rateHz,
                duty == null ? Double.NaN : duty.window / rateHz,
                duty == null ? Double.NaN : duty.mostShare(),
                restedSum / rateHz,
                deferredSum / rateHz,
                identifications,
                owesCallSign || identifying);
    }

    private boolean mayKey(long now, Claim claim) {
        return contention == null ? now >= takenUntil : contention.mayStart(now, claim);
    }

    private boolean isCallSignDue(long at) {
        return identification > 0 && at >= identifiedAt + samples(CALL_SIGN_DUE_S);
    }

    private Verdict identify(long now) {
        book(now, now < restUntil ? identification : 0);
        identifiedAt = now;
        dataSince = now + identification;
        owesCallSign = false;
        identifying = true;
        if (duty != null && now < restUntil) {
            planRest(duty, keyedUntil);
        }
        return Verdict.IDENTIFY;
    }

    private Verdict rest(long now, long length) {
        KeyedTime window = Objects.requireNonNull(duty);
        long most = need(length, identification > 0) - paddings() * padding;
        if (most + paddings() * (leadIn + samples(PADDING_MARGIN_S)) > window.allowance) {
            throw manners.duty().orElseThrow().tooTight(window.window / rateHz, (most + paddings() * padding) / rateHz);
        }
        padding = Math.min(padding, (window.allowance - most) / paddings());
        boolean announces = notices > 0
                && restingPiece == 0
                && affords(now, notices + padding + (owesCallSign ? identification + padding : 0));
        if (announces) {
            book(now, 0);
        }
        restingPiece = length;
        planRest(window, Math.max(now, keyedUntil));
        return announces ? Verdict.ANNOUNCE_REST : keyed ? Verdict.UNKEY : waitFrom(now);
    }

    private void planRest(KeyedTime window, long from) {
        restUntil = restEnd(window, from, need(restingPiece, /* identifies= */ false));
        if (isCallSignDue(restUntil + restingPiece)) {
            restUntil = restEnd(window, from, need(restingPiece, /* identifies= */ true));
        }
    }

    /**
     * A rest lasts until the piece fits with some to spare, after the rest of a burst that is under way. If the whole allowance is free
     * soon after that, it waits for it, so that bursts do not crumble into padding.
     */
    private long restEnd(KeyedTime window, long from, long needed) {
        long toCome = keyed ? notices + padding : 0;
        long clear = window.clearAt(from + toCome);
        if (needed + toCome > window.allowance) {
            return clear - needed;
        }
        long soonest = window.earliest(from, Math.min(window.allowance, needed + toCome + SPARE_PADDINGS * padding));
        long whole = clear - window.allowance;
        return whole - soonest < 2 * window.allowance ? Math.max(whole, soonest) : soonest;
    }

    /** A piece with all that must be left after it. */
    private long need(long length, boolean identifies) {
        return length + notices + (identifies ? 2 : 1) * identification + paddings() * padding;
    }

    /** The piece's burst has one, and the notices and the call sign may each need a burst of their own. */
    private int paddings() {
        return 1 + Long.signum(notices) + Long.signum(identification);
    }

    private long mostPadding() {
        return leadIn + samples(MOST_PADDING_S);
    }

    private boolean affords(long now, long length) {
        if (keyed) {
            book(now, 0);
        }
        return duty == null || duty.allows(Math.max(keyedUntil, now), length);
    }

    /** Counts the transmitter as on until now, and for so much longer. */
    private void book(long now, long length) {
        if (!keyed) {
            keyed = true;
            keyedUntil = Math.max(keyedUntil, now);
            dataSince = now;
        }
        long until = Math.max(keyedUntil, now + length);
        if (duty != null && until > keyedUntil) {
            duty.add(keyedUntil, until);
        }
        keyedSum += until - keyedUntil;
        keyedUntil = until;
    }

    private void countIdentification() {
        identifications += identifying ? 1 : 0;
        identifying = false;
    }

    private Verdict waitFrom(long now) {
        askedAt = now;
        return Verdict.WAIT;
    }

    private void countWait(long now, boolean resting) {
        long waited = askedAt < 0 ? 0 : now - askedAt;
        restedSum += resting || askedAt < restUntil ? waited : 0;
        deferredSum += resting || askedAt < restUntil ? 0 : waited;
        askedAt = -1;
    }

    private long samples(double seconds) {
        return Math.round(seconds * rateHz);
    }
}
