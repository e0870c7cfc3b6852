package lowcrest.link.adapt;

import java.util.Locale;

/** The policy's constants that no principle settles. Their values are in a {@link PolicyTuning}, and are all above zero. */
public enum Knob {
    /** An increment costs this share of its frame, for what refining had won and is not kept. */
    INCREMENT_WASTE(Scene.SLOW, 1),

    /** Where increments mend the misses, a first sending is marked down only under this chance. */
    MENDED_CHANCE(Scene.SLOW, 1),

    /** The share of the phase's wander that is left with poor decisions. */
    MOST_WANDER(Scene.STILL, 1),

    /** An increment brings at least this share of its frame's data beyond what that lacks. */
    LEAST_ALLOWANCE(Scene.SLOW, 0.4),

    /** The allowance settles where this share of the increments fail. */
    FAILING_SHARE(Scene.SLOW, 1),

    /** An increment is never refined, so its forecast is lowered by this. */
    UNREFINED_DB(Scene.SLOW, 9),

    /** It is also lowered by so many of its deviations. */
    INCREMENT_DEVIATIONS(Scene.SLOW, 9),

    /** Soft bits at the edges of bursts are too sure, so this part of the time that bursts hit is added to the allowance. */
    BURST_ALLOWANCE(Scene.BURSTS, 9),

    /** Behind a long preamble each further sending is dear, so this is added to the allowance. */
    FAINT_ALLOWANCE(Scene.FAINT, 1),

    /** The margin for fades moves by so many deviations for each loss more than expected. */
    FADE_STEP(Scene.SLOW, 1),

    /** The outer loop's margin is this quantile of the bias. */
    BIAS_QUANTILE(Scene.STILL, 0.95),

    /** A modulation's own margin moves by this for each loss more than expected. */
    OFFSET_STEP_DB(Scene.STILL, 9),

    /** NR's beliefs in a failed frame are as poor as those of the older codes at so many times the SNR. */
    NR_STEEPNESS(Scene.STILL, 99),

    /** About what the receiver's tracking leaves of the phase's wander, in the mode that suits the SNR. */
    WANDER_LEFT(Scene.STILL, 1),

    /** A channel whose level is foreseen within this share needs no short frames to be followed. */
    SMALL_DOUBT(Scene.SLOW, 1),

    /** If the largest Doppler shift turns by more than this in a usual frame, a frame is best spread over many fades. */
    FEW_FADES_RAD(Scene.FAST, 12),

    /** The share of a training block's noise that smoothing over delay leaves, on a channel of several paths. */
    NOISE_LEFT(Scene.FAST, 1),

    /** Left as it is, an interpolation error does so many times the harm of noise, since it comes in runs at the frame's ends. */
    UNTRACKED_HARM(Scene.FAST, 99),

    /** A training block that is hit joins two segments, so the wander grows by so many times the share of the time that bursts take. */
    HIT_WANDER(Scene.BURSTS, 99),

    /** With no prefix each burst spoils about one more block, so such a waveform is left out beyond so many bursts to a block. */
    MOST_BURSTS_OVERLAPPED(Scene.BURSTS, 9),

    /** CSI is stale once its unit-power amplitudes change by this mean square; unrelated Rayleigh channels give 0.43. */
    STALE_SHAPE_CHANGE(Scene.SLOW, 1),

    /** It is stale too once the largest Doppler shift has turned by this much since, even if its shape is flat and stays so. */
    STALE_RAD(Scene.SLOW, 99),

    /** The level is being followed if that shift has turned by less than this. */
    FOLLOWED_RAD(Scene.SLOW, 99),

    /** However weak the signal, training may be so many blocks apart. */
    FAINT_SPACING(Scene.FAINT, 48),

    /** Feedback that comes later than so many usual frames is little fresher for short frames, so they are long. */
    LATE_FRAMES(Scene.SLOW, 99),

    /** Until the first feedback the channel is taken to have this SNR with no back-off. */
    FIRST_SNR(Scene.LATE, 1000),

    /** And a largest Doppler shift that turns by this much in a block. */
    FIRST_BLOCK_RAD(Scene.LATE, 1);

    /** The kind of channel on which a constant has its effect, and is tuned. */
    public enum Scene {
        STILL,
        SLOW,
        FAST,
        BURSTS,
        FAINT,
        LATE
    }

    public final Scene scene;

    /** Beyond this the value has no meaning. */
    public final double most;

    Knob(Scene scene, double most) {
        this.scene = scene;
        this.most = most;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public static Knob of(String label) {
        return valueOf(label.toUpperCase(Locale.ROOT));
    }
}
