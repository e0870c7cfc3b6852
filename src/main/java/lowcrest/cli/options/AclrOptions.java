package lowcrest.cli.options;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import lowcrest.cli.job.Converters;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.dsp.meter.Spectrum.Band;
import lowcrest.fault.BadInput;
import lowcrest.recording.Recording;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The channel of a recording whose ACLR is measured. */
public final class AclrOptions {
    /**
     * A channel and the distance to its neighbours.
     *
     * @param from where its width was learnt: {@code option}, {@code profile} or {@code occupied}
     */
    public record Channel(Band band, double spacingHz, String from) {}

    @Option(
            names = "--bandwidth",
            order = 10,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description =
                    "The channel's width, for ACLR (default: that of the recording's lowcrest profile, or else the occupied bandwidth).")
    @Nullable
    Double bandwidthHz;

    @Option(
            names = "--spacing",
            order = 11,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "From the channel's centre to each neighbour's (default: 1.1 bandwidths).")
    @Nullable
    Double spacingHz;

    @Option(
            names = "--channel-offset",
            order = 12,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description =
                    "From the recording's centre to the channel's (default: 0, or the middle of the occupied band if that is the channel).")
    @Nullable
    Double offsetHz;

    private @Nullable Double profileHz;

    /** Checks the options, and reads the recording's profile. Call it first. */
    public void resolve(Recording recording, Consumer<String> warn) throws IOException {
        requirePositive("--bandwidth", bandwidthHz);
        requirePositive("--spacing", spacingHz);
        if (bandwidthHz != null && spacingHz != null && spacingHz < bandwidthHz) {
            throw new BadInput("--spacing must be at least --bandwidth, or the channels overlap");
        }
        Map<String, String> profile = recording.metadata().profile();
        if (bandwidthHz == null && !profile.isEmpty()) {
            try {
                profileHz = new ProfileOptions().resolve(profile).bandwidthHz();
            } catch (BadInput e) {
                warn.accept("the recording's lowcrest profile was passed over: " + e.getMessage());
            }
        }
    }

    /** Empty if its width is not stated and no band is occupied. */
    public Optional<Channel> channel(Optional<Band> occupied) {
        if (bandwidthHz != null) {
            return Optional.of(channel(new Band(0, bandwidthHz), "option"));
        }
        return profileHz != null
                ? Optional.of(channel(new Band(0, profileHz), "profile"))
                : occupied.map(band -> channel(band, "occupied"));
    }

    private Channel channel(Band band, String from) {
        return new Channel(
                offsetHz == null ? band : new Band(offsetHz, band.widthHz()),
                spacingHz == null ? LeakageMeter.SPACING * band.widthHz() : spacingHz,
                from);
    }

    private static void requirePositive(String option, @Nullable Double hz) {
        if (hz != null && !(hz > 0 && Double.isFinite(hz))) {
            throw new BadInput(option + " must be positive, got " + hz);
        }
    }
}
