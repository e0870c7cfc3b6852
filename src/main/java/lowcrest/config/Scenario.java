package lowcrest.config;

import java.io.IOException;
import java.util.function.Consumer;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.channel.AirSettings;
import lowcrest.fault.BadInput;
import lowcrest.link.LinkSettings;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.station.SimulatedLink;
import lowcrest.waveform.Profile;

/**
 * A link over simulated air, with every setting resolved.
 *
 * @param drive what the sender knows of its amplifier
 * @param truth the amplifier that the air has
 * @param description the air, in words
 */
public record Scenario(
        LinkSettings link,
        DriveSettings drive,
        TrueAmplifier truth,
        AirSettings air,
        SimulatedLink.WayBack wayBack,
        long seed,
        String description) {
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

    /** Resolves the settings, and warns of those that are likely to spoil the run. The link's id is 0. */
    public static Scenario of(Values values, RecordingOptions.Opener opener, Consumer<String> warn) throws IOException {
        Profile profile = ProfileOptions.resolve(values);
        FeedbackOptions.Route route = new FeedbackOptions(values).route(FeedbackOptions.Route.DIRECT);
        DriveOptions.Simulated amplifiers =
                new DriveOptions(values).simulatedSender(profile, route != FeedbackOptions.Route.NONE, warn);
        ModeOptions modes = new ModeOptions(values);
        LinkSettings link = modes.link(profile, /* linkId= */ 0);
        modes.doubts(link, route).forEach(warn);

        AirOptions options = new AirOptions(values);
        double[] snrsDb = options.snrsOfRunDb();
        if (snrsDb.length != 1) {
            throw new BadInput("link takes one SNR; per sweeps several");
        } else if (route == FeedbackOptions.Route.UDP || values.has(FeedbackOptions.FREQUENCY)) {
            throw new BadInput(
                    "simulated feedback has no address or frequency; it takes `feedback-delay` and `feedback-loss`");
        }
        AirSettings air = options.resolve(snrsDb[0], profile, opener, warn);
        AirOptions.doubts(air, profile).forEach(warn);
        SimulatedLink.WayBack wayBack = new SimulatedLink.WayBack(
                route != FeedbackOptions.Route.NONE,
                values.get(FeedbackOptions.DELAY),
                values.get(FeedbackOptions.LOSS));
        return new Scenario(
                link,
                amplifiers.drive(),
                amplifiers.truth(),
                air,
                wayBack,
                values.get(RunOptions.SEED),
                options.describe(air));
    }

    /** Makes the two nodes and the air between them. {@code observer} borrows each frame that is sent. */
    public SimulatedLink newLink(int linkId, Consumer<OutgoingFrame> observer) {
        return new SimulatedLink(link.withLinkId(linkId), drive, truth, air, wayBack, seed, observer);
    }
}
