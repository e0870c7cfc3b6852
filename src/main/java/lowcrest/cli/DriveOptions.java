package lowcrest.cli;

import java.util.Objects;
import java.util.OptionalDouble;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.DriveTarget;
import lowcrest.modem.DriveSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that describe the amplifier and how it is driven. */
final class DriveOptions {
    private static final double DEFAULT_ACLR_DB = 40;

    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    @Option(
            names = "--pa",
            order = 20,
            paramLabel = "MODEL",
            description = "The amplifier: none (default) or rapp[:p=2,sat=0.5].")
    String amplifier = "none";

    @Option(
            names = "--aclr",
            order = 21,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description = "Back off just enough to meet this ACLR (default with an amplifier: 40).")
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
            paramLabel = "on|off",
            description = "Predistortion (default: on with an amplifier).")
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

    DriveSettings resolve() {
        Amplifier model = Parts.amplifier(amplifier);
        DriveTarget target = switch (Rivals.winner(command, "--aclr", "--backoff", "--ibo")) {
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
        if (crest == DriveSettings.Crest.OFF && Rivals.typed(command, "--clip")) {
            throw new IllegalArgumentException(
                    "--clip is the level of crest reduction, which --cfr has turned off; drop one of them");
        }
        OptionalDouble clip = clipDb == null ? OptionalDouble.empty() : OptionalDouble.of(clipDb);
        return new DriveSettings(
                model, predistort == null ? helped : Parts.isOn("--dpd", predistort), crest, clip, target);
    }
}
