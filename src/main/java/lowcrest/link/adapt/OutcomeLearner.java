package lowcrest.link.adapt;

import lowcrest.frame.estimate.ChannelState;
import lowcrest.modem.ChaseCombiner;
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

    private final ChannelForecast channel;
    private final boolean backoffCosts;
    private final OuterLoop loop = new OuterLoop();
    private long losses;

    OutcomeLearner(ChannelForecast channel, boolean backoffCosts) {
        this.channel = channel;
        this.backoffCosts = backoffCosts;
    }

    double marginDb() {
        return loop.marginDb();
    }

    void learnChannel(ChannelState state, SentFrame frame) {
        Drive drive = frame.mcs.drive;
        double backoffDb = backoffDb(frame);
        // A probe has no payload, whose clipping would lift the training over the mean.
        double trainingDb = frame.payloadBytes == 0 ? 0 : drive.figures().trainingDb();
        channel.learn(state, frame, trainingDb - (backoffCosts ? backoffDb : 0));
        if (frame.payloadBytes > 0) {
            drive.learn(backoffDb);
        }
    }

    /** Whether the receiver still has the soft bits of this lost frame. */
    public boolean isHeld(SentFrame frame) {
        return frame.basis >= 0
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
        double levelErrorDb = !reported
                ? 0
                : channel.frameLevelDb()
                        - frame.forecastLevelDb
                        + (backoffCosts ? frame.backoffDb - backoffDb(frame) : 0);
        double excessDb = mcs.excessDb + mcs.slope * levelErrorDb;
        double doubtDb = reported ? Math.hypot(MEASURING_DB, channel.driftDb() / 2) : frame.doubtDb;
        if (frame.heldSnr > 0) {
            // It leant on an earlier sending, so its fate says little of the model; and if it failed, the next must
            // stand alone.
            frame.heldSnr = 0;
            return;
        }
        if (teaches && Math.abs(levelErrorDb) < MOST_LEVEL_ERROR_DB && !channel.hasJumpedSince(frame)) {
            double spreadDb = Math.hypot(mcs.spreadDb, mcs.slope * doubtDb);
            double expected = loop.learn(frame.lost, excessDb - frame.offsetDb, spreadDb, (double) framesInFlight);
            mcs.candidate.learn(mcs.mode, (frame.lost ? 1 : 0) - expected);
        }
        if (frame.lost && reported) {
            // It was lost, so it had less than it needed, whatever was predicted.
            double shortDb = Math.min(excessDb, mcs.excessDb + levelErrorDb) - marginDb() - frame.offsetDb;
            frame.heldSnr = mcs.model.binarySnr(mcs.neededDb + Math.min(0, shortDb) - mcs.spreadDb);
        }
    }

    private static double backoffDb(SentFrame frame) {
        double measuredDb = frame.receipt.backoffDb;
        return Double.isNaN(measuredDb) ? frame.mcs.drive.backoffDb() : measuredDb;
    }
}
