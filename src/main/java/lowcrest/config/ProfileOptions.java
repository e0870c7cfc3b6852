package lowcrest.config;

import static lowcrest.config.Setting.Trait.FILE;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import lowcrest.channel.AirSettings;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.waveform.Profile;

/** The settings that make the profile. Each overrides the named profile, which overrides a recording's own, if it was typed. */
public final class ProfileOptions {
    private static final List<String> SHIPPED = List.of("default", "narrow", "wide", "rtl-sdr");

    public static final Setting<String> PROFILE = Setting.text(
                    "profile",
                    "NAME",
                    "default (2 MHz wide at 8 MS/s), narrow, wide, rtl-sdr, or a TOML file of the five options below. Both ends need the same.")
            .with(FILE);
    public static final Setting<Double> WIDTH = Setting.hertz(
                    "width",
                    "Or: the signal's bandwidth, from 6.25k, for which lowcrest picks the rest. Both ends need the same.")
            .insteadOf(PROFILE);
    private static final Setting<String> SUBCARRIERS =
            Setting.text("subcarriers", "N", "A power of two from 32 to 2048 (default: 128).");
    private static final Setting<String> PREFIX =
            Setting.text("prefix", "FRACTION", "The cyclic prefix (default: 1/4).");
    private static final Setting<String> CROSSFADE =
            Setting.text("crossfade", "CHIPS", "The part of the prefix spent on windowing (default: 8).");
    public static final Setting<String> OVERSAMPLE =
            Setting.text("oversample", "N", "A power of two up to 128 (default: 4).");
    public static final Setting<String> RATE = Setting.text("rate", "S/s", "The sample rate (default: 8M).");
    private static final SettingGroup FIELDS = SettingGroup.of(SUBCARRIERS, PREFIX, CROSSFADE, OVERSAMPLE, RATE);
    public static final SettingGroup ALL = SettingGroup.of(PROFILE, WIDTH, FIELDS);

    private ProfileOptions() {}

    /** A profile by the options' names, as recordings store it. */
    public static Map<String, String> describe(Profile profile) {
        Map<String, String> values = new LinkedHashMap<>();
        values.put("subcarriers", Integer.toString(profile.subcarriers()));
        values.put("prefix", Units.exact((double) profile.prefixChips() / profile.subcarriers()));
        values.put("crossfade", Integer.toString(profile.crossfadeChips()));
        values.put("oversample", Integer.toString(profile.oversample()));
        values.put("rate", Units.exact(profile.sampleRateHz()));
        return values;
    }

    public static Profile resolve(Values values) throws IOException {
        return resolve(values, Map.of());
    }

    /** One of the shipped profiles, or that of a file. */
    public static Profile named(String name) throws IOException {
        return recorded(load(name));
    }

    /** The profile that a recording's metadata describes. */
    public static Profile recorded(Map<String, String> recorded) throws IOException {
        return resolve(Values.of(ALL, Map.of()), recorded);
    }

    /** For a recording, whose own profile beats a configuration's. */
    public static Profile resolve(Values given, Map<String, String> recorded) throws IOException {
        Values values = recorded.isEmpty() ? given : given.onlyTyped();
        Map<String, String> base =
                values.wins(WIDTH) ? ofWidth(values) : values.has(PROFILE) ? load(values.get(PROFILE)) : recorded;
        Profile usual = Profile.DEFAULT;
        int count = value(SUBCARRIERS, values, base, Quantities::count).orElse(usual.subcarriers());
        double prefixChips = count
                * value(PREFIX, values, base, Quantities::fraction)
                        .orElse((double) usual.prefixChips() / usual.subcarriers());
        if (prefixChips != Math.rint(prefixChips)) {
            throw new BadInput("the prefix must be a whole number of chips, such as 1/4 or 1/8 of " + count + "; got "
                    + prefixChips);
        }
        int factor = value(OVERSAMPLE, values, base, Quantities::count).orElse(usual.oversample());
        int fade = value(CROSSFADE, values, base, Quantities::count)
                .orElse(factor == 1 ? 0 : Math.min(usual.crossfadeChips(), (int) prefixChips / 2));
        return new Profile(
                count,
                (int) prefixChips,
                fade,
                factor,
                value(RATE, values.wins(WIDTH) ? values.without(RATE) : values, base, Quantities::hertz)
                        .orElse(usual.sampleRateHz()));
    }

    private static Map<String, String> ofWidth(Values values) {
        values.refuseTyped("follows from `width`; give one of them", RATE);
        Profile picked = Profile.ofWidth(
                values.get(WIDTH), values.find(RadioOptions.FREQUENCY).orElse(AirSettings.USUAL_FREQUENCY_HZ));
        Map<String, String> fields = describe(picked);
        values.find(OVERSAMPLE)
                .ifPresent(text -> fields.put(
                        "rate", Units.exact(OVERSAMPLE.read(text, Quantities::count) * picked.bandwidthHz())));
        return fields;
    }

    private static <T> Optional<T> value(
            Setting<String> field, Values values, Map<String, String> base, Function<String, T> parser) {
        if (values.has(field)) {
            return Optional.of(field.read(values.get(field), parser));
        }
        try {
            return Optional.ofNullable(base.get(field.name())).map(parser);
        } catch (BadInput e) {
            throw new BadInput("the profile's " + field.name() + ": " + e.getMessage(), e);
        }
    }

    private static Map<String, String> load(String name) throws IOException {
        String shipped = name.toLowerCase(Locale.ROOT);
        if (SHIPPED.contains(shipped)) {
            try (InputStream in = Objects.requireNonNull(
                    ProfileOptions.class.getResourceAsStream("/lowcrest/configs/" + shipped + ".toml"))) {
                return ConfigFile.parse(name, new String(in.readAllBytes(), StandardCharsets.UTF_8))
                        .values();
            }
        }
        if (name.isEmpty() || !Files.exists(Path.of(name))) {
            throw new BadInput("the profile '" + name + "' is neither a file nor one of " + String.join(", ", SHIPPED));
        }
        return ConfigFile.read(Path.of(name)).within(FIELDS.names()).values();
    }
}
