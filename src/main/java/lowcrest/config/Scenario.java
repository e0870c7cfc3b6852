package lowcrest.config;

/** A link over simulated air. */
public final class Scenario {
    /** Every setting of a modem and its simulated air. None of them names a radio. */
    public static final SettingGroup SETTINGS = SettingGroup.of(
            ModeOptions.ALL,
            DriveOptions.ALL,
            DriveOptions.TRUE_PA,
            DriveOptions.PA_DRIFT,
            AirOptions.ALL,
            FeedbackOptions.DELAY,
            FeedbackOptions.LOSS,
            FeedbackOptions.FEEDBACK,
            FeedbackOptions.TIMEOUT,
            ProfileOptions.ALL,
            RunOptions.SEED);

    private Scenario() {}
}
