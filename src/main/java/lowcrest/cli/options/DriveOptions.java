package lowcrest.cli.options;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.LearnedPredistorter;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.config.Parts;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.fault.BadInput;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.Radio;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that describe the amplifier and how it is driven. */
public final class DriveOptions {
    public static final List<String> NAMES =
            List.of("--pa", "--aclr", "--backoff", "--ibo", "--dpd", "--cfr", "--clip", "--tolerance");

    private static final double DEFAULT_ACLR_DB = 40;

    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    @Option(names = "--pa", order = 20, paramLabel = "MODEL", description = Amplifiers.HELP)
    public String amplifier = "none";

    @Option(
            names = "--aclr",
            order = 21,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description =
                    "Back off just enough to meet this ACLR in all four neighbours (default with an amplifier: 40).")
    @Nullable
    Double aclrDb;

    @Option(
            names = "--backoff",
            order = 22,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description = "Or: this output back-off (default with no amplifier: 12, from full scale).")
    @Nullable
    Double backoffDb;

    @Option(
            names = "--ibo",
            order = 22,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description = "Or: this input back-off, as papers give it. --dpd and --cfr then default to off.")
    @Nullable
    Double inputBackoffDb;

    @Option(
            names = "--dpd",
            order = 23,
            paramLabel = "on|off|FILE",
            description =
                    "Predistortion (default: on with an amplifier), or a saved predistorter, which brings its own --pa.")
    @Nullable
    String predistort;

    @Option(
            names = "--cfr",
            order = 24,
            paramLabel = "on|off|block",
            description =
                    "Crest reduction (default: on with an amplifier). block is the papers' clipping and filtering.")
    @Nullable
    String reduceCrest;

    @Option(
            names = "--clip",
            order = 25,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description = "Crest reduction's level over the mean power (default: by modulation).")
    @Nullable
    Double clipDb;

    @Option(
            names = "--tolerance",
            order = 26,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description =
                    "How far the amplifier's saturation may be from its model, either way, with --aclr still held (default: 1; 0 where simulation makes --pa the truth).")
    @Nullable
    Double toleranceDb;

    /** What the model and the predistorter were made under, by their names. */
    private final Map<String, Conditions> made = new LinkedHashMap<>();

    /** For samples that leave lowcrest, and so meet an amplifier that is never quite its model. */
    public DriveSettings resolve(Profile profile, Consumer<String> warn) throws IOException {
        return resolve(profile, DriveSettings.USUAL_TOLERANCE_DB, warn);
    }

    /** For a simulation whose amplifier is the model. */
    public DriveSettings resolveExact(Profile profile, Consumer<String> warn) throws IOException {
        return resolve(profile, 0, warn);
    }

    private DriveSettings resolve(Profile profile, double usualToleranceDb, Consumer<String> warn) throws IOException {
        boolean extrapolated = false;
        boolean saved = predistort != null && !predistort.strip().matches("(?i)on|off|true|false");
        Amplifier model = saved ? withSaved(String.valueOf(predistort)) : Amplifiers.named(amplifier);
        if (model instanceof FittedAmplifier fitted) {
            String name = saved && isNone() ? String.valueOf(predistort) : amplifier;
            made.putIfAbsent(name, fitted.conditions());
            Amplifiers.checkRate(name, fitted, profile.sampleRateHz(), warn);
            extrapolated = fitted.needsOtherRate(profile.sampleRateHz());
            if (!fitted.coversBand(new Spectrum.Band(0, 1.0 / profile.oversample()))) {
                extrapolated = true;
                warn.accept(String.format(
                        Locale.ROOT,
                        "the stimulus of %s filled %.2g of the sample rate%s, and this signal fills %.2g; back-off and ACLR are extrapolated",
                        name,
                        fitted.stimulus().bandShare(),
                        fitted.stimulus().bandCentre() == 0 ? "" : " off its centre",
                        1.0 / profile.oversample()));
            }
        }
        DriveTarget target = switch (ExclusiveOptions.winner(command, "--aclr", "--backoff", "--ibo")) {
            case "--aclr" -> DriveTarget.aclr(Objects.requireNonNull(aclrDb));
            case "--backoff" -> DriveTarget.backoff(Objects.requireNonNull(backoffDb));
            case "--ibo" -> DriveTarget.inputBackoff(Objects.requireNonNull(inputBackoffDb));
            default -> model == Amplifier.NONE ? DriveSettings.LINEAR.target() : DriveTarget.aclr(DEFAULT_ACLR_DB);
        };
        boolean helped = model != Amplifier.NONE && target.kind() != DriveTarget.Kind.INPUT_BACKOFF;
        DriveSettings.Crest crest = switch (reduceCrest == null
                ? (helped || clipDb != null ? "on" : "off")
                : Parts.setting("--cfr", reduceCrest, "on", "off", "block")) {
            case "on" -> DriveSettings.Crest.PEAKS;
            case "block" -> DriveSettings.Crest.BLOCKS;
            default -> DriveSettings.Crest.OFF;
        };
        if (crest == DriveSettings.Crest.OFF && ExclusiveOptions.typed(command, "--clip")) {
            throw new BadInput("--clip is the level of crest reduction, which --cfr has turned off; drop one of them");
        }
        if (model == Amplifier.NONE && toleranceDb != null && toleranceDb != 0) {
            ExclusiveOptions.refuseTyped(command, List.of("--tolerance"), "is that of an amplifier's model; add --pa");
        }
        return new DriveSettings(
                model,
                saved || (predistort == null ? helped : Parts.isOn("--dpd", predistort)),
                crest,
                clipDb == null ? OptionalDouble.empty() : OptionalDouble.of(clipDb),
                target,
                model == Amplifier.NONE ? 0 : Objects.requireNonNullElse(toleranceDb, usualToleranceDb),
                Converter.IDEAL,
                extrapolated,
                /* realTime= */ false);
    }

    /** The settings for a radio's own converter and filters, at the gain that it has. A stream has neither. */
    public DriveSettings onRadio(
            DriveSettings settings, Radio radio, Profile profile, double carrierHz, Consumer<String> warn) {
        return radio.transmitTuning()
                .map(tuning -> tuned(settings, carrierHz, tuning.gainsDb(), warn)
                        .forRadio(tuning.converter(radio.transmitBits(), profile.sampleRateHz(), carrierHz)))
                .orElse(settings);
    }

    /** Warns, and marks the figures as extrapolated, if a transmitter is not set as it was when the amplifier was measured. Either may be unknown. */
    public DriveSettings tuned(
            DriveSettings settings, double frequencyHz, Map<String, Double> gainsDb, Consumer<String> warn) {
        made.forEach((name, conditions) -> Amplifiers.checkTuning(name, conditions, frequencyHz, gainsDb, warn));
        return settings.extrapolatedIf(made.values().stream()
                .anyMatch(then -> then.frequencyDiffers(frequencyHz) || then.gainsDiffer(gainsDb)));
    }

    private boolean isNone() {
        return amplifier.strip().equalsIgnoreCase("none");
    }

    private FittedAmplifier withSaved(String file) throws IOException {
        LearnedPredistorter predistorter = Amplifiers.predistorter(file);
        made.put(file, predistorter.conditions());
        return (isNone() ? predistorter.amplifier() : Amplifiers.model(amplifier)).with(predistorter);
    }
}
