package lowcrest.cli.recording;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import lowcrest.config.ProfileOptions;
import lowcrest.config.Setting;
import lowcrest.config.SignalOptions;
import lowcrest.config.Values;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.dsp.meter.Spectrum.Band;
import lowcrest.fault.BadInput;
import lowcrest.recording.Recording;

/** The channel of a recording whose ACLR is measured. */
record AclrOptions(Values values, OptionalDouble profileHz) {
    /**
     * A channel and the distance to its neighbours.
     *
     * @param from where its width was learnt: {@code option}, {@code profile} or {@code occupied}
     */
    record Channel(Band band, double spacingHz, String from) {}

    /** Checks the options, and reads the bandwidth of the recording's profile if that is needed. */
    static AclrOptions of(Values values, Recording recording, Consumer<String> warn) throws IOException {
        for (Setting<Double> width : List.of(SignalOptions.BANDWIDTH, SignalOptions.SPACING)) {
            if (values.has(width) && values.get(width) <= 0) {
                throw new BadInput(width + " must be positive, got " + values.get(width));
            }
        }
        if (values.has(SignalOptions.SPACING)
                && values.get(SignalOptions.SPACING)
                        < values.find(SignalOptions.BANDWIDTH).orElse(0.0)) {
            throw new BadInput("--spacing must be at least --bandwidth, or the channels overlap");
        }
        Map<String, String> profile = recording.metadata().profile();
        if (!values.has(SignalOptions.BANDWIDTH) && !profile.isEmpty()) {
            try {
                return new AclrOptions(
                        values,
                        OptionalDouble.of(ProfileOptions.recorded(profile).bandwidthHz()));
            } catch (BadInput e) {
                warn.accept("the recording's lowcrest profile was passed over: " + e.getMessage());
            }
        }
        return new AclrOptions(values, OptionalDouble.empty());
    }

    /** Empty if its width is not stated and no band is occupied. */
    Optional<Channel> channel(Optional<Band> occupied) {
        if (values.has(SignalOptions.BANDWIDTH)) {
            return Optional.of(channel(new Band(0, values.get(SignalOptions.BANDWIDTH)), "option"));
        }
        return profileHz.isPresent()
                ? Optional.of(channel(new Band(0, profileHz.getAsDouble()), "profile"))
                : occupied.map(band -> channel(band, "occupied"));
    }

    private Channel channel(Band band, String from) {
        return new Channel(
                !values.has(SignalOptions.CHANNEL_OFFSET)
                        ? band
                        : new Band(values.get(SignalOptions.CHANNEL_OFFSET), band.widthHz()),
                values.find(SignalOptions.SPACING).orElse(LeakageMeter.SPACING * band.widthHz()),
                from);
    }
}
