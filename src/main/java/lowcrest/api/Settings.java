package lowcrest.api;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import lowcrest.config.DriveOptions;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.LinkOptions;
import lowcrest.config.MannerOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.ProfileOptions;
import lowcrest.config.Scenario;
import lowcrest.config.SettingGroup;
import lowcrest.config.Spelling;
import lowcrest.config.Values;
import lowcrest.fault.BadInput;
import lowcrest.modem.WaveformKind;
import org.jspecify.annotations.Nullable;

/**
 * The options of {@code lowcrest link} that describe a modem and its simulated air, with the same names, values and defaults. Each
 * user takes those that concern it, and checks their values. Immutable: every method returns a changed copy.
 */
public final class Settings {
    private static final Settings DEFAULTS = new Settings(Map.of());

    private static final SettingGroup MODEM = SettingGroup.of(ModeOptions.ALL, DriveOptions.ALL, ProfileOptions.ALL);

    /** What a {@link Node} reads. */
    static final SettingGroup OF_NODE =
            SettingGroup.of(MODEM, FeedbackOptions.ALL, MannerOptions.ALL, LinkOptions.LINK_ID);

    private static final SettingGroup ALL = SettingGroup.of(Scenario.SETTINGS, OF_NODE);

    private final Map<String, String> options;

    private Settings(Map<String, String> options) {
        this.options = options;
    }

    /** Returns the commands' defaults. */
    public static Settings defaults() {
        return DEFAULTS;
    }

    /**
     * Sets any option by its name, as in {@code with("feedback-loss", "0.3")}.
     *
     * @throws IllegalArgumentException if it is not an option of the mode, amplifier, profile, feedback, manners or simulated air, nor {@code seed} or
     *     {@code link-id}
     */
    public Settings with(String option, String value) {
        if (ALL.named(option).isEmpty()) {
            throw new BadInput("'" + option + "' is no setting of a modem or a simulated link"
                    + Spelling.suggestion(option, ALL.names()));
        }
        Map<String, String> changed = new TreeMap<>(options);
        changed.put(option, Objects.requireNonNull(value));
        return new Settings(changed);
    }

    /** Sets {@code --profile}, such as {@code narrow}. Both ends need the same. */
    public Settings profile(String name) {
        return with("profile", name);
    }

    /** Sets {@code --waveform}, such as {@code sc-fde} or {@code slm-wht:u=4}. */
    public Settings waveform(String name) {
        return with("waveform", name);
    }

    /** Sets {@code --modulation}, such as {@code 16qam}. */
    public Settings modulation(String name) {
        return with("modulation", name);
    }

    /** Sets {@code --code}, such as {@code ldpc-3/4}. */
    public Settings code(String name) {
        return with("code", name);
    }

    /** Sets {@code --pa}: a model such as {@code rapp:p=2}, the path of a fitted one or, for a sender with feedback, {@code learn}. */
    public Settings amplifier(String model) {
        return with("pa", model);
    }

    /** Sets {@code --aclr}, the limit that decides the back-off. */
    public Settings aclrDb(double db) {
        return with("aclr", Double.toString(db));
    }

    /** Sets {@code --channel}, such as {@code etu}. */
    public Settings channel(String name) {
        return with("channel", name);
    }

    /** Sets {@code --doppler}. */
    public Settings dopplerHz(double hz) {
        return with("doppler", Double.toString(hz));
    }

    /** Sets {@code --snr}. */
    public Settings snrDb(double db) {
        return with("snr", Double.toString(db));
    }

    /** Sets {@code --seed}, which seeds everything random. */
    public Settings seed(long seed) {
        return with("seed", Long.toString(seed));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Settings settings && options.equals(settings.options);
    }

    @Override
    public int hashCode() {
        return options.hashCode();
    }

    /** Returns the options as a command would take them. */
    @Override
    public String toString() {
        return options.entrySet().stream()
                .map(option -> "--" + option.getKey() + "=" + option.getValue())
                .collect(Collectors.joining(" "));
    }

    /** The values of the modem's settings, without those of the air and the link. */
    Values ofModem() {
        return values(MODEM);
    }

    Values values(SettingGroup group) {
        WaveformKind.requireAllLoaded();
        return Values.of(group, options);
    }
}
