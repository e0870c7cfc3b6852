package lowcrest.link.manners;

import java.util.List;
import java.util.Objects;
import lowcrest.dsp.Samples;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.LinkTiming;
import lowcrest.link.Step;
import lowcrest.link.auth.Key;
import lowcrest.link.auth.Tags;
import lowcrest.link.mac.Mac;
import lowcrest.link.wire.Notice;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Holds any protocol to an {@link Etiquette}. A frame that may not go yet stays sealed, and the protocol's clock stands still until it
 * has gone, so none of its timers runs out. The far node is told of each such silence by a {@link Notice}, and its own clock then
 * stands still too. A node with no manners of its own does only that.
 */
public final class PoliteMac implements Mac {
    /** How often it looks at the rules while a frame waits, and at the channel if it listens. */
    private static final double POLL_S = 0.005;

    /** A long burst repeats the call sign's notice this often. */
    private static final double NOTICE_SPACING_S = 1;

    /** A far node may be back this much later than it said. */
    private static final double GRACE_S = 1;

    /** A node that has only answered waits this long at the end, for the far node to sign off first. */
    private static final double LAST_WORD_S = 1;

    /** A node that only answers takes its peer to be waiting for the channel, for this long after each frame of another link. */
    private static final double OTHERS_GAP_S = 0.5;

    private static final int NO_LINK = -1;

    private final Profile profile;
    private final Mac mac;
    private final Etiquette rules;
    private final @Nullable Herald herald;
    private final @Nullable Tags tags;
    private final Notice heard = new Notice();
    private final long origin;
    private final boolean endsRun;

    /** The protocol's clock is this far behind, and goes no further than {@link #stoppedAt}. */
    private long behind;

    private long stoppedAt = NEVER;

    /** Whether the protocol has sealed a frame that has yet to go, and whether the rules have let it. */
    private boolean holding;

    private boolean cleared;
    private boolean replies;
    private int sentLinkId = NO_LINK;
    private int heardLinkId = NO_LINK;
    private boolean weak;
    private long noticedAt = Long.MIN_VALUE / 2;
    private long peerQuietUntil;

    /** What is left to send of a notice and of the Morse. */
    private @Nullable OutgoingFrame notice;

    private int copiesLeft;
    private int morseLeft;
    private Samples samples = new Samples(0);
    private int sampleCount;

    /** Where the samples of the burst that is being ended stop; {@link #NEVER} if none is. */
    private long unkeyingFrom = NEVER;

    private boolean unkeysNext;
    private @Nullable Step outcome;
    private long signOffAt;
    private long dueAt;

    /**
     * A protocol on a radio whose rules may have served others before it.
     *
     * @param herald null for a node with no call sign and no duty cycle
     * @param key if given, only a notice under it can stop the protocol's clock
     * @param origin the rules' time when this protocol's is 0
     * @param endsRun false if another protocol follows once this has finished, so that the call sign can wait
     */
    public PoliteMac(
            Profile profile,
            Mac mac,
            Etiquette rules,
            @Nullable Herald herald,
            @Nullable Key key,
            long origin,
            boolean endsRun) {
        tags = key == null ? null : new Tags(key);
        this.profile = profile;
        this.mac = mac;
        this.rules = rules;
        this.herald = herald;
        this.origin = origin;
        this.endsRun = endsRun;
    }

    /** The samples of a {@link Step#SEND_SHAPED}. They stay as they are until they have gone out. */
    public Samples samples() {
        return samples;
    }

    public int sampleCount() {
        return sampleCount;
    }

    /** Gives the protocol up, and goes on to the last call sign. */
    public void finish(long now) {
        if (outcome == null) {
            holding = false;
            end(now, Step.FINISHED);
        }
    }

    @Override
    public long dueAt() {
        return dueAt;
    }

    @Override
    public String state() {
        return morseLeft > 0
                ? "sending the call sign"
                : dueAt < rules.restUntil() - origin
                        ? "resting"
                        : dueAt < peerQuietUntil ? "waiting for the far node" : mac.state();
    }

    @Override
    public boolean hearsData() {
        return mac.hearsData();
    }

    /** {@code frame} must be the same object, untouched, until it has been sent. */
    @Override
    public Step next(long now, OutgoingFrame frame) {
        dueAt = now + profile.samples(POLL_S);
        if (unkeyingFrom != NEVER) {
            rules.unkeyed(origin + unkeyingFrom, origin + now);
            unkeyingFrom = NEVER;
        }
        if (copiesLeft > 0 || morseLeft > 0) {
            return sendOwn();
        } else if (unkeysNext) {
            return unkey(now);
        } else if (outcome != null) {
            Etiquette.Verdict verdict =
                    now < signOffAt && rules.owesCallSign() ? Etiquette.Verdict.WAIT : rules.signOff(origin + now);
            return verdict == Etiquette.Verdict.GO ? outcome : follow(verdict, now);
        } else if (holding) {
            return offer(now, frame);
        } else if (!rules.isKeyed()) {
            if (rules.idle(origin + now) == Etiquette.Verdict.IDENTIFY) {
                unkeysNext = true;
                return follow(Etiquette.Verdict.IDENTIFY, now);
            } else if (now < peerQuietUntil) {
                stopClock(now);
                return Step.WAIT;
            }
        }
        return ask(now, frame);
    }

    @Override
    public boolean accept(ReceivedFrame frame, long streamSample, long now) {
        if (rules.listens()) {
            rules.taken(origin + now);
        }
        if (heard.read(frame)) {
            takeNotice(frame.header.linkId, tags == null || tags.takeData(frame, 0, 0), now);
            return false;
        }
        long own = Math.min(stoppedAt, now - behind);
        if (!mac.accept(frame, streamSample, own)) {
            if (replies && rules.mayPeerBeWaiting(origin + now)) {
                expectPeerBy(now + LinkTiming.samples(profile, OTHERS_GAP_S));
            }
            return false;
        }
        heardLinkId = frame.header.linkId;
        peerQuietUntil = 0;
        rules.heardPeer(origin + now);
        return true;
    }

    /** Until a peer has been heard, anybody's Morse may be the peer's. */
    private void takeNotice(int linkId, boolean trusted, long now) {
        boolean fromPeer = linkId == heardLinkId || linkId == sentLinkId;
        boolean heeded = trusted && (fromPeer || heardLinkId == NO_LINK);
        if (heeded || rules.listens()) {
            rules.taken(origin + now + profile.samples(heard.morseS()));
        }
        double quietS = fromPeer ? heard.quietS() : heard.morseS();
        if (heeded && quietS > 0) {
            expectPeerBy(now + profile.samples(quietS) + LinkTiming.samples(profile, GRACE_S));
        }
    }

    private void expectPeerBy(long time) {
        peerQuietUntil = Math.max(peerQuietUntil, time);
    }

    private Step ask(long now, OutgoingFrame frame) {
        startClock(now);
        Step step = mac.next(now - behind, frame);
        switch (step) {
            case SEND -> {
                holding = true;
                cleared = false;
                sentLinkId = frame.header.linkId;
                weak = frame.header.longPreamble;
                replies = frame.header.turn == FrameHeader.Turn.REPLY;
                return offer(now, frame);
            }
            case SILENCE -> {
                dueAt = mac.dueAt() + behind;
                return !rules.isKeyed() || rules.allowsSilence(origin + now, dueAt - now) ? step : unkey(now);
            }
            case WAIT -> {
                long wanted = Math.min(mac.dueAt(), NEVER - behind) + behind;
                dueAt = rules.listens() ? Math.min(dueAt, wanted) : wanted;
                return step;
            }
            case END_BURST -> {
                return unkey(now);
            }
            default -> {
                if (step == Step.FINISHED && !endsRun) {
                    return step;
                }
                end(now, step);
                return next(now, frame);
            }
        }
    }

    private void end(long now, Step step) {
        outcome = step;
        signOffAt = replies && !rules.isKeyed() ? now + LinkTiming.samples(profile, LAST_WORD_S) : now;
    }

    /** Sends the frame that is held if it may go, after a notice of the call sign if one is due. */
    private Step offer(long now, OutgoingFrame frame) {
        if (!cleared) {
            boolean notices = herald != null
                    && herald.hasCallSign()
                    && (!rules.isKeyed() || now - noticedAt >= LinkTiming.samples(profile, NOTICE_SPACING_S));
            Herald by = notices ? herald : null;
            Etiquette.Claim claim = replies
                    ? Etiquette.Claim.REPLY
                    : mac.wasHandedTheAir() ? Etiquette.Claim.HANDED : Etiquette.Claim.UNASKED;
            Etiquette.Verdict verdict =
                    rules.ask(origin + now, frame.sampleCount() + (by == null ? 0 : by.longestNotice()), claim);
            if (verdict != Etiquette.Verdict.GO) {
                return follow(verdict, now);
            }
            startClock(now);
            cleared = true;
            if (by != null) {
                noticedAt = now;
                return announce(by.plainNotice(sentLinkId, weak), 1);
            }
        }
        holding = false;
        return Step.SEND;
    }

    private Step follow(Etiquette.Verdict verdict, long now) {
        stopClock(now);
        if (verdict == Etiquette.Verdict.WAIT || verdict == Etiquette.Verdict.UNKEY) {
            return verdict == Etiquette.Verdict.WAIT ? Step.WAIT : unkey(now);
        }
        Herald by = Objects.requireNonNull(herald);
        boolean identifies = verdict == Etiquette.Verdict.IDENTIFY;
        long morse = identifies ? by.morseSamples() + (COPIES - 1) * by.longestNotice() : 0;
        morseLeft = identifies ? by.morse().size() : 0;
        return announce(by.notice(sentLinkId, weak, morse, Math.max(morse, rules.restUntil() - origin - now)), COPIES);
    }

    private Step announce(OutgoingFrame made, int copies) {
        notice = made;
        copiesLeft = copies;
        return sendOwn();
    }

    private Step sendOwn() {
        if (copiesLeft > 0) {
            copiesLeft--;
            samples = Objects.requireNonNull(notice).samples;
            sampleCount = notice.sampleCount();
        } else {
            List<Morse.Piece> pieces = Objects.requireNonNull(herald).morse();
            Morse.Piece piece = pieces.get(pieces.size() - morseLeft--);
            samples = piece.samples();
            sampleCount = piece.count();
        }
        return Step.SEND_SHAPED;
    }

    private Step unkey(long now) {
        unkeysNext = false;
        unkeyingFrom = now;
        return Step.END_BURST;
    }

    private void stopClock(long now) {
        stoppedAt = Math.min(stoppedAt, now - behind);
    }

    private void startClock(long now) {
        if (stoppedAt != NEVER) {
            long stood = Math.max(0, now - behind - stoppedAt);
            behind += stood;
            stoppedAt = NEVER;
            mac.clockStood(stood);
        }
    }
}
