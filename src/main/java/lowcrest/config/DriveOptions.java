package lowcrest.config;

import static lowcrest.config.Setting.Trait.FILE;
import static lowcrest.config.Setting.Trait.SIMULATED;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.LearnedPredistorter;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.amplifier.learn.UnknownAmplifier;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.Radio;
import lowcrest.waveform.Profile;

/** The options that describe the amplifier and how it is driven. */
public final class DriveOptions {

    private static final double DEFAULT_ACLR_DB = 40;

    public static final Setting<String> OPTIONAL_PA = Setting.text(
                    "pa",
                    "MODEL",
                    "The amplifier: {} (default), rapp[:p=2,sat=0.5,phase=0], or a model's file from 'pa fit'.")
            .with(FILE);
    public static final Setting<String> PA = OPTIONAL_PA.usual("none");
    public static final Setting<Double> ACLR = Setting.decibels(
            "aclr", "Back off just enough to meet this ACLR in all four neighbours (default with an amplifier: 40).");
    public static final Setting<Double> BACKOFF = Setting.decibels(
                    "backoff", "Or: this output back-off (default with no amplifier: 12, from full scale).")
            .insteadOf(ACLR);
    public static final Setting<Double> IBO = Setting.decibels(
                    "ibo", "Or: this input back-off, as papers give it. `dpd` and `cfr` then default to off.")
            .insteadOf(ACLR);
    public static final Setting<String> DPD = Setting.text(
                    "dpd",
                    "on|off|FILE",
                    "Predistortion (default: on with an amplifier), or a saved predistorter, which brings its own `pa`.")
            .with(FILE);
    public static final Setting<String> CFR = Setting.text(
            "cfr",
            "on|off|block",
            "Crest reduction (default: on with an amplifier). block is the papers' clipping and filtering.");
    public static final Setting<Double> CLIP =
            Setting.decibels("clip", "Crest reduction's level over the mean power (default: by modulation).");
    public static final Setting<Double> TOLERANCE = Setting.decibels(
            "tolerance",
            "How far the amplifier's saturation may be from its model, either way, with `aclr` still held (default: 1; 0 where simulation makes `pa` the truth).");
    public static final SettingGroup ALL = SettingGroup.of(PA, ACLR, BACKOFF, IBO, DPD, CFR, CLIP, TOLERANCE);

    /** As the sender of a link takes it. */
    public static final Setting<String> SENDER_PA = PA.help(
            "The amplifier: {} (default); learn[:from=MODEL], which finds it while it sends, from feedback or `observe`; rapp[:p=2,sat=0.5,phase=0]; or a model's file from 'pa fit' or `save-pa`.");

    public static final Setting<Path> SAVE_PA =
            Setting.path("save-pa", "FILE", "Write what `pa` learn has found as a model, also if the transfer fails.");

    /** All that the sender of a link takes. */
    public static final SettingGroup OF_SENDER = SettingGroup.of(
            SENDER_PA,
            SAVE_PA,
            RadioOptions.OBSERVE,
            RadioOptions.OBSERVE_GAIN,
            ALL.only(setting -> !setting.name().equals(PA.name())));

    public static final Setting<String> TRUE_PA = Setting.text(
                    "true-pa",
                    "MODEL",
                    "The amplifier that simulated air really has, which the sender cannot read (default: that of `pa`). `peak-snr` counts from it.")
            .with(FILE, SIMULATED);
    public static final Setting<String> PA_DRIFT = Setting.text(
                    "pa-drift",
                    "DB:TIME[:START]",
                    "Move the true amplifier's saturation by so much over that time, as in -1.5:10s; a time of 0 is a step.")
            .with(SIMULATED);

    /** What the sender knows, and what simulated air has. */
    public record Simulated(DriveSettings drive, TrueAmplifier truth) {}

    private final Values values;
    private boolean mayLearn;

    /** What the model and the predistorter were made under, by their names. */
    private final Map<String, Conditions> made = new LinkedHashMap<>();

    public DriveOptions(Values values) {
        this.values = values;
    }

    /** For samples that leave lowcrest, and so meet an amplifier that is never quite its model. */
    public DriveSettings resolve(Profile profile, Consumer<String> warn) throws IOException {
        return resolve(profile, DriveSettings.USUAL_TOLERANCE_DB, warn);
    }

    /** For the sender of a link, which can also learn its amplifier.
     *
     * @param heard whether anything tells it what left the amplifier: feedback, or an observer */
    public DriveSettings resolveSender(Profile profile, boolean heard, Consumer<String> warn) throws IOException {
        allowLearning(heard);
        return resolve(profile, warn);
    }

    /** For the sender of a link over simulated air, which can also learn its amplifier. */
    public Simulated simulatedSender(Profile profile, boolean hasFeedback, Consumer<String> warn) throws IOException {
        allowLearning(hasFeedback);
        return simulated(profile, warn);
    }

    private void allowLearning(boolean heard) {
        mayLearn = true;
        if (Amplifiers.isLearn(values.get(PA)) && !heard) {
            throw new BadInput(
                    "`pa` learn must hear what the amplifier emits, and this sender has no feedback; give it `feedback`, or on a radio `observe`, or else name a model");
        }
    }

    /** For a simulation whose amplifier is the model. */
    public DriveSettings resolveExact(Profile profile, Consumer<String> warn) throws IOException {
        return resolve(profile, 0, warn);
    }

    /** For simulated air. Where the model is the truth throughout, the sender needs no tolerance unless one is given. */
    public Simulated simulated(Profile profile, Consumer<String> warn) throws IOException {
        TrueAmplifier.Drift drift =
                values.find(PA_DRIFT).map(DriveOptions::drift).orElse(TrueAmplifier.Drift.NONE);
        DriveSettings drive =
                !values.has(TRUE_PA) && drift.db() == 0 ? resolveExact(profile, warn) : resolve(profile, warn);
        Amplifier model = values.has(TRUE_PA) ? Amplifiers.named(values.get(TRUE_PA)) : drive.amplifier();
        if (model instanceof UnknownAmplifier unknown) {
            model = unknown.saved()
                    .orElseThrow(() -> new BadInput(
                            "simulated air needs an amplifier for `pa` learn to find; add `true-pa`, as in rapp:p=2"));
        }
        if (drift.db() != 0 && model.equals(Amplifier.NONE)) {
            throw new BadInput("`pa-drift` moves an amplifier's saturation; add `pa` or `true-pa`");
        } else if (values.has(TRUE_PA)) {
            Amplifiers.checkRate(values.get(TRUE_PA), model, profile.sampleRateHz(), warn);
        }
        return new Simulated(drive, new TrueAmplifier(model, drift));
    }

    /** Reads the text of {@link #PA_DRIFT}. */
    public static TrueAmplifier.Drift drift(String text) {
        String[] parts = text.split(":", -1);
        if (parts.length < 2 || parts.length > 3) {
            throw new BadInput("`pa-drift` takes DB:TIME or DB:TIME:START, as in -1.5:10s; got '" + text + "'");
        }
        return PA_DRIFT.read(
                parts[0],
                db -> new TrueAmplifier.Drift(
                        Quantities.decibels(db),
                        Quantities.seconds(parts[1]),
                        parts.length == 3 ? Quantities.seconds(parts[2]) : 0));
    }

    /** The output or input back-off that was asked for, if either was. */
    public Optional<DriveTarget> fixedTarget() {
        return values.wins(BACKOFF)
                ? values.find(BACKOFF).map(DriveTarget::backoff)
                : values.find(IBO).filter(db -> values.wins(IBO)).map(DriveTarget::inputBackoff);
    }

    private DriveSettings resolve(Profile profile, double usualToleranceDb, Consumer<String> warn) throws IOException {
        boolean extrapolated = false;
        boolean saved = values.has(DPD) && !values.get(DPD).strip().matches("(?i)on|off|true|false");
        if (saved && mayLearn && Amplifiers.isLearn(values.get(PA))) {
            throw new BadInput("`pa` learn makes its own predistorter, so `dpd` takes only on or off");
        }
        Amplifier model = saved
                ? withSaved(values.get(DPD))
                : mayLearn ? Amplifiers.namedOrUnknown(values.get(PA)) : Amplifiers.named(values.get(PA));
        if (model instanceof UnknownAmplifier unknown
                && unknown.saved().orElse(null) instanceof FittedAmplifier start) {
            String name = Amplifiers.startOfLearning(values.get(PA)).orElseThrow();
            made.putIfAbsent(name, start.conditions());
            Amplifiers.checkRate(name, start, profile.sampleRateHz(), warn);
        } else if (model instanceof FittedAmplifier fitted) {
            String name = saved && isNone() ? values.get(DPD) : values.get(PA);
            made.putIfAbsent(name, fitted.conditions());
            Amplifiers.checkRate(name, fitted, profile.sampleRateHz(), warn);
            extrapolated = fitted.needsOtherRate(profile.sampleRateHz());
            if (!fitted.coversBand(new Spectrum.Band(0, 1.0 / profile.oversample()))) {
                extrapolated = true;
                warn.accept(Units.format(
                        "the stimulus of %s filled %.2g of the sample rate%s, and this signal fills %.2g; back-off and ACLR are extrapolated",
                        name,
                        fitted.stimulus().bandShare(),
                        fitted.stimulus().bandCentre() == 0 ? "" : " off its centre",
                        1.0 / profile.oversample()));
            }
        }
        DriveTarget target = values.wins(ACLR)
                ? DriveTarget.aclr(values.get(ACLR))
                : fixedTarget()
                        .orElse(
                                model == Amplifier.NONE
                                        ? DriveSettings.LINEAR.target()
                                        : DriveTarget.aclr(DEFAULT_ACLR_DB));
        if (model.isLearning() && target.kind() != DriveTarget.Kind.ACLR) {
            throw new BadInput(
                    "`pa` learn finds the hardest drive that keeps `aclr`, so it takes no `backoff` or `ibo`");
        } else if (model.isLearning()) {
            LeakageMeter.requireRoom(profile.oversample());
        }
        boolean helped = model != Amplifier.NONE && target.kind() != DriveTarget.Kind.INPUT_BACKOFF;
        DriveSettings.Crest crest = switch (!values.has(CFR)
                ? (helped || values.has(CLIP) ? "on" : "off")
                : values.oneOf(CFR, "on", "off", "block")) {
            case "on" -> DriveSettings.Crest.PEAKS;
            case "block" -> DriveSettings.Crest.BLOCKS;
            default -> DriveSettings.Crest.OFF;
        };
        if (crest == DriveSettings.Crest.OFF && values.isTyped(CLIP)) {
            throw new BadInput("`clip` is the level of crest reduction, which `cfr` has turned off; drop one of them");
        }
        if (model == Amplifier.NONE && values.find(TOLERANCE).orElse(0.0) != 0) {
            values.refuseTyped("is that of an amplifier's model; add `pa`", TOLERANCE);
        }
        return new DriveSettings(
                model,
                saved || (!values.has(DPD) ? helped : values.isOn(DPD)),
                crest,
                values.optionalDouble(CLIP),
                target,
                model == Amplifier.NONE ? 0 : values.find(TOLERANCE).orElse(model.isLearning() ? 0 : usualToleranceDb),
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
        return values.get(PA).strip().equalsIgnoreCase("none");
    }

    private FittedAmplifier withSaved(String file) throws IOException {
        LearnedPredistorter predistorter = Amplifiers.predistorter(file);
        made.put(file, predistorter.conditions());
        return (isNone() ? predistorter.amplifier() : Amplifiers.model(values.get(PA))).with(predistorter);
    }
}
