package lowcrest.cli.options;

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
import java.util.Set;
import java.util.function.Function;
import lowcrest.cli.job.ConfigFile;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.config.Quantities;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that make the profile. Each overrides the named profile, which overrides a recording's own, if it was typed. */
public final class ProfileOptions {
    private static final List<String> SHIPPED = List.of("default", "narrow", "wide", "rtl-sdr");
    private static final Set<String> KEYS = Set.of("subcarriers", "prefix", "crossfade", "oversample", "rate");

    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    @Option(
            names = "--profile",
            order = 60,
            paramLabel = "NAME",
            description =
                    "default (2 MHz wide at 8 MS/s), narrow, wide, rtl-sdr, or a TOML file of the five options below. Both ends need the same.")
    public @Nullable String name;

    @Option(
            names = "--subcarriers",
            order = 61,
            paramLabel = "N",
            description = "A power of two from 32 to 2048 (default: 128).")
    @Nullable
    String subcarriers;

    @Option(names = "--prefix", order = 62, paramLabel = "FRACTION", description = "The cyclic prefix (default: 1/4).")
    @Nullable
    String prefix;

    @Option(
            names = "--crossfade",
            order = 63,
            paramLabel = "CHIPS",
            description = "The part of the prefix spent on windowing (default: 8).")
    @Nullable
    String crossfade;

    @Option(names = "--oversample", order = 64, paramLabel = "N", description = "1, 2, 4 or 8 (default: 4).")
    @Nullable
    String oversample;

    @Option(names = "--rate", order = 65, paramLabel = "S/s", description = "The sample rate (default: 8M).")
    @Nullable
    String rate;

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

    public Profile resolve() throws IOException {
        return resolve(Map.of());
    }

    public Profile resolve(Map<String, String> recorded) throws IOException {
        if (!recorded.isEmpty()) {
            keepOnlyTyped();
        }
        Map<String, String> base = name == null ? recorded : load(name);
        Profile usual = Profile.DEFAULT;
        int count = value("subcarriers", subcarriers, base, Quantities::count).orElse(usual.subcarriers());
        double prefixChips = count
                * value("prefix", prefix, base, Quantities::fraction)
                        .orElse((double) usual.prefixChips() / usual.subcarriers());
        if (prefixChips != Math.rint(prefixChips)) {
            throw new BadInput("the prefix must be a whole number of chips, such as 1/4 or 1/8 of " + count + "; got "
                    + prefixChips);
        }
        int factor = value("oversample", oversample, base, Quantities::count).orElse(usual.oversample());
        int fade = value("crossfade", crossfade, base, Quantities::count)
                .orElse(factor == 1 ? 0 : Math.min(usual.crossfadeChips(), (int) prefixChips / 2));
        return new Profile(
                count,
                (int) prefixChips,
                fade,
                factor,
                value("rate", rate, base, Quantities::hertz).orElse(usual.sampleRateHz()));
    }

    /** A recording's own profile beats a configuration's. */
    private void keepOnlyTyped() {
        name = ifTyped("--profile", name);
        subcarriers = ifTyped("--subcarriers", subcarriers);
        prefix = ifTyped("--prefix", prefix);
        crossfade = ifTyped("--crossfade", crossfade);
        oversample = ifTyped("--oversample", oversample);
        rate = ifTyped("--rate", rate);
    }

    private @Nullable String ifTyped(String option, @Nullable String value) {
        return value != null && ExclusiveOptions.typed(command, option) ? value : null;
    }

    private static <T> Optional<T> value(
            String key, @Nullable String option, Map<String, String> base, Function<String, T> parser) {
        try {
            return Optional.ofNullable(option == null ? base.get(key) : option).map(parser);
        } catch (BadInput e) {
            throw new BadInput((option == null ? "the profile's " : "--") + key + ": " + e.getMessage(), e);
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
        return ConfigFile.read(Path.of(name)).within(KEYS).values();
    }
}
