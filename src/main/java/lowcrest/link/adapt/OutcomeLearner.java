package lowcrest.link.adapt;

import lowcrest.dsp.Decibels;
import lowcrest.link.wire.Feedback;
import lowcrest.modem.ChaseCombiner;
import lowcrest.modem.IncrementCombiner;
import lowcrest.modem.Sendings;
import lowcrest.modem.drive.Drive;

/**
 * Learns from each frame that a feedback message settles. The feedback message says what the channel was during its own frame, so a loss that the
 * forecast's error explains is not held against the error model.
 */
public final class OutcomeLearner {
    /** What a feedback message's level is off by. */
    private static final double MEASURING_DB = 0.15;

    /** Beyond this, the effective SNR no longer follows the level in a straight line. */
    private static final double MOST_LEVEL_ERROR_DB = 4;

    /** If bursts hit more of a frame than this, they decide its fate. */
    private static final double MOST_HIT_SHARE = 0.3;

    /**
     * Whatever the model says, so many losses running add this margin, and each frame that arrives takes some of it back. So no wrong belief
     * can hold the link in a mode that fails.
     */
    private static final int STUCK_LOSSES = 6;

    /** A first sending that lacks less than this share is mended cheaply, and is no sign of that. */
    private static final double NEAR_MISS_LACK = 0.3;

    private static final double RESCUE_DB = 3;
    private static final double RELIEF_DB = 1;
    private static final double MOST_RESCUE_DB = 36;

    /** The deepest fades bring no feedback, so the forecast alone misjudges how often they come. The fade margin makes up for that. */
    private static final double LEAST_FADE_MARGIN = -0.5;

    private static final double MOST_FADE_MARGIN = 1;

    private final ChannelForecast channel;
    private final BurstForecast bursts;
    private final IncrementPlanner increments;
    private final boolean backoffCosts;
    private final PolicyTuning tuning;
    private final OuterLoop loop;
    private long losses;
    private int lossesRunning;
    private double rescueDb;
    private double hitShare;
    private double fadeMargin;

    OutcomeLearner(
            ChannelForecast channel,
            BurstForecast bursts,
            IncrementPlanner increments,
            boolean backoffCosts,
            PolicyTuning tuning) {
        this.tuning = tuning;
        loop = new OuterLoop(tuning);
        this.increments = increments;
        this.bursts = bursts;
        this.channel = channel;
        this.backoffCosts = backoffCosts;
    }

    double marginDb() {
        return loop.marginDb() + rescueDb;
    }

    /** A further margin, in deviations of the forecast, that makes losses as frequent as they are predicted to be. */
    double fadeMargin() {
        return fadeMargin;
    }

    double rescueDb() {
        return rescueDb;
    }

    void learnChannel(Feedback fedBack, SentFrame frame) {
        hitShare = fedBack.dynamics.frameHitShare;
        Drive drive = frame.mcs.drive;
        double backoffDb = backoffDb(frame);
        // A probe has no payload, whose clipping would lift the training over the mean.
        double trainingDb = frame.payloadBytes == 0 ? 0 : drive.figures().trainingDb();
        channel.learn(fedBack.channel, fedBack.dynamics.spansFrame, frame, trainingDb - (backoffCosts ? backoffDb : 0));
        if (frame.payloadBytes > 0) {
            drive.learn(backoffDb);
        }
    }

    /** Whether the receiver still has the soft bits of this lost frame. */
    public boolean isHeld(SentFrame frame) {
        if (frame.planned && frame.mcs.mode.code().isRateless()) {
            return !Double.isNaN(frame.lack)
                    && frame.sendings.count < Sendings.MOST
                    && losses - frame.lossNumber < IncrementCombiner.PAYLOADS;
        }
        return frame.planned
                && losses - frame.lossNumber < ChaseCombiner.FRAMES
                && ChaseCombiner.keeps(frame.mcs.mode.code(), frame.payloadBytes);
    }

    /**
     * Takes a frame whose fate is known, after {@link #learnChannel}.
     *
     * @param reported whether the feedback message is of this very frame; if not, the receiver may never have heard it
     * @param teaches false for most of a long run that one feedback message settles, since they were planned alike
     */
    public void settle(SentFrame frame, boolean reported, boolean teaches, long framesInFlight) {
        frame.lossNumber = frame.lost ? ++losses : 0;
        if (frame.basis < 0) {
            return;
        }
        McsCandidate mcs = frame.mcs;
        if (reported || !frame.lost) {
            watchForSticking(frame);
        }
        if (frame.sendings.count > 1) {
            // An increment was sized by what its frame lacked, and not by a threshold.
            if (reported || !frame.lost || !Double.isNaN(frame.lack)) {
                increments.learn(frame.lost);
            }
            return;
        }
        double levelErrorDb = !reported
                ? 0
                : channel.frameLevelDb()
                        - frame.forecastLevelDb
                        + (backoffCosts ? frame.backoffDb - backoffDb(frame) : 0);
        double clearDb = mcs.neededDb + mcs.excessDb + mcs.slope * levelErrorDb;
        // What bursts erased is known, and no sign of a weak signal. Nor is a header that was lost among them.
        double lack = bursts.lack(mcs.model.bits, Decibels.toPower(clearDb));
        double excessDb = mcs.model.withErasuresDb(clearDb, reported ? hitShare : 0, lack) - mcs.neededDb;
        boolean collided = bursts.exists() && (!reported || hitShare > MOST_HIT_SHARE);
        double doubtDb = reported ? Math.hypot(MEASURING_DB, channel.driftDb() / 2) : frame.doubtDb;
        if (teaches && !collided) {
            double surprise = (frame.lost ? 1 : 0) - (1 - mcs.chance);
            fadeMargin = Math.max(
                    LEAST_FADE_MARGIN, Math.min(MOST_FADE_MARGIN, fadeMargin + tuning.get(Knob.FADE_STEP) * surprise));
        }
        if (frame.heldSnr > 0) {
            // It leant on an earlier sending, so its fate says little of the model; and if it failed, the next must
            // stand alone.
            frame.heldSnr = 0;
            return;
        }

        if (teaches && !collided && Math.abs(levelErrorDb) < MOST_LEVEL_ERROR_DB && !channel.hasJumpedSince(frame)) {
            double spreadDb = Math.hypot(mcs.spreadDb, mcs.slope * doubtDb);
            double expected = loop.learn(frame.lost, excessDb - frame.offsetDb, spreadDb, (double) framesInFlight);
            mcs.candidate.learn(mcs.mode, (frame.lost ? 1 : 0) - expected);
        }
        if (frame.lost && reported && !mcs.mode.code().isRateless()) {
            // It was lost, so it had less than it needed, whatever was predicted.
            double shortDb = Math.min(excessDb, mcs.excessDb + levelErrorDb) - loop.marginDb() - frame.offsetDb;
            frame.heldSnr = mcs.model.binarySnr(mcs.neededDb + Math.min(0, shortDb) - mcs.spreadDb);
        }
    }

    /** Only frames that were planned with the present margin count, since the others are already allowed for. */
    private void watchForSticking(SentFrame frame) {
        if (!frame.lost) {
            lossesRunning = 0;
            rescueDb = Math.max(0, rescueDb - RELIEF_DB);
        } else if (!isNearMiss(frame) && frame.rescueDb >= rescueDb && ++lossesRunning == STUCK_LOSSES) {
            lossesRunning = 0;
            rescueDb = Math.min(MOST_RESCUE_DB, rescueDb + RESCUE_DB);
        }
    }

    private static boolean isNearMiss(SentFrame frame) {
        return frame.sendings.count == 1 && frame.lack < NEAR_MISS_LACK;
    }

    private static double backoffDb(SentFrame frame) {
        double measuredDb = frame.receipt.backoffDb;
        return Double.isNaN(measuredDb) ? frame.mcs.drive.backoffDb() : measuredDb;
    }
}
