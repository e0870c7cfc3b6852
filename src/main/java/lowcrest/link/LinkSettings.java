package lowcrest.link;

import lowcrest.fault.BadInput;
import lowcrest.frame.FrameHeader;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.link.auth.Key;
import lowcrest.link.auth.Tags;
import lowcrest.modem.FramePlan;
import lowcrest.modem.Framer;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * How a sender runs its link.
 *
 * @param frameBytes the most payload in a frame; 0 sizes frames by their time on the air instead
 * @param frameBlocks that time, in payload blocks; 0 lets the link choose
 * @param trainingSpacing 0 lets the link choose
 * @param timeoutS how long to go on with nothing new acknowledged
 * @param key null unless frames are authenticated
 */
public record LinkSettings(
        Profile profile,
        int linkId,
        ModeChoices choices,
        int frameBytes,
        int frameBlocks,
        int trainingSpacing,
        double timeoutS,
        @Nullable Key key) {
    public static final int MIN_FRAME_BYTES = 64;
    public static final double DEFAULT_TIMEOUT_S = 30;

    public LinkSettings {
        checkLinkId(linkId);
        if (frameBytes != 0) {
            checkFrameBytes(frameBytes);
        }
        if (trainingSpacing != 0) {
            Framer.checkTrainingSpacing(trainingSpacing);
        }
        checkTimeout(timeoutS);
    }

    /** A link with no key. */
    public LinkSettings(
            Profile profile,
            int linkId,
            ModeChoices choices,
            int frameBytes,
            int frameBlocks,
            int trainingSpacing,
            double timeoutS) {
        this(profile, linkId, choices, frameBytes, frameBlocks, trainingSpacing, timeoutS, null);
    }

    /** The same, which chooses its frames' time on the air. */
    public LinkSettings(
            Profile profile, int linkId, ModeChoices choices, int frameBytes, int trainingSpacing, double timeoutS) {
        this(profile, linkId, choices, frameBytes, /* frameBlocks= */ 0, trainingSpacing, timeoutS);
    }

    public LinkSettings withChoices(ModeChoices other) {
        return new LinkSettings(profile, linkId, other, frameBytes, frameBlocks, trainingSpacing, timeoutS, key);
    }

    /** The most payload that a frame of the slowest mode allowed can hold. */
    public int longestRobustFrameBytes() {
        FramePlan plan = new FramePlan(profile);
        plan.mode = choices.mostRobust();
        plan.trainingSpacing = trainingSpacing > 0 ? trainingSpacing : Framer.DEFAULT_TRAINING_SPACING;
        return new Framer(profile).capacityBytes(plan, Integer.MAX_VALUE);
    }

    public static void checkLinkId(int linkId) {
        if (linkId < 0 || linkId >= FrameHeader.LINK_IDS) {
            throw new BadInput("the link id must be from 0 to " + (FrameHeader.LINK_IDS - 1) + ", got " + linkId);
        }
    }

    public static void checkTimeout(double timeoutS) {
        if (!(timeoutS > 0 && timeoutS <= 1e6)) {
            throw new BadInput("the timeout must be above 0 and at most a million seconds, got " + timeoutS);
        }
    }

    public static void checkFrameBytes(int bytes) {
        if (bytes < MIN_FRAME_BYTES || bytes > FrameHeader.MAX_PAYLOAD_BYTES) {
            throw new BadInput("a link's frames hold from " + MIN_FRAME_BYTES + " to " + FrameHeader.MAX_PAYLOAD_BYTES
                    + " bytes, got " + bytes);
        }
    }

    public LinkSettings withLinkId(int other) {
        return new LinkSettings(profile, other, choices, frameBytes, frameBlocks, trainingSpacing, timeoutS, key);
    }

    public LinkSettings withKey(@Nullable Key other) {
        return new LinkSettings(profile, linkId, choices, frameBytes, frameBlocks, trainingSpacing, timeoutS, other);
    }

    /** What a frame of data spends on its tag. */
    public int tagBytes() {
        return key == null ? 0 : Tags.DATA_BYTES;
    }
}
