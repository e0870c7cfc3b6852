package lowcrest.config;

import static lowcrest.config.Setting.Trait.SIMULATED;

import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import lowcrest.channel.Disturbance;
import lowcrest.channel.Impulses;
import lowcrest.channel.Interference;
import lowcrest.channel.Surroundings;
import lowcrest.channel.Tone;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;

/** The options that put recorded noise and other signals on simulated air. */
public record SurroundingsOptions(Values values) {
    /** With less in the band, scaling by that part would blow up the rest, or the spectrum's own leakage. */
    private static final double LEAST_SHARE_IN_BAND = 1e-3;

    public static final Setting<String> NOISE = Setting.text(
                    "noise",
                    "REC",
                    "Loop a recording in place of white noise, at the same SNR. Where the file does not say: REC:format=cu8,rate=2.4M.")
            .with(SIMULATED);
    public static final Setting<String> INTERFERENCE = Setting.text(
                    "interference",
                    "WHAT",
                    "tone[:offset=300k], impulses[:rate=100,length=10us], or a recording to loop, REC[:offset=0,format=cu8,rate=2M].")
            .with(SIMULATED);
    public static final Setting<Double> SIR = Setting.decibels(
                    "sir",
                    "The power that the SNR speaks of, over the interferer's mean power in the signal's bandwidth; with its setting power=all, over all of it.")
            .with(SIMULATED);
    static final SettingGroup ALL = SettingGroup.of(NOISE, INTERFERENCE, SIR);

    public boolean isPlain() {
        return !values.has(NOISE) && !values.has(INTERFERENCE);
    }

    public Surroundings resolve(
            double rateHz, double bandwidthHz, RecordingOptions.Opener opener, Consumer<String> warn)
            throws IOException {
        if (!values.has(INTERFERENCE) && values.isTyped(SIR)) {
            throw new BadInput("`sir` is the level of an interferer; add `interference`");
        }
        Optional<Interference> other = !values.has(INTERFERENCE)
                ? Optional.empty()
                : Optional.of(interferer(values.get(INTERFERENCE), rateHz, bandwidthHz, opener, warn));
        if (!values.has(NOISE)) {
            return new Surroundings(Optional.empty(), other);
        }
        Disturbance loop = new DisturbanceFile(NOISE, values.get(NOISE)).load(rateHz, bandwidthHz, opener, warn);
        if (isOutOfBand(loop, rateHz, bandwidthHz)) {
            throw new BadInput(
                    "`noise` has next to no power in the signal's bandwidth; move it there, as in REC:offset=-1M");
        }
        return new Surroundings(Optional.of(loop), other);
    }

    /** To follow other words; empty for white noise alone. */
    String describe(Surroundings around) {
        return (around.noise().isEmpty() ? "" : ", noise from " + values.get(NOISE))
                + around.interference()
                        .map(other -> ", " + values.get(INTERFERENCE) + " at an SIR of " + Units.db(other.sirDb())
                                + (other.inBand() ? " in the band" : " in all"))
                        .orElse("");
    }

    private Interference interferer(
            String text, double rateHz, double bandwidthHz, RecordingOptions.Opener opener, Consumer<String> warn)
            throws IOException {
        if (!values.has(SIR)) {
            throw new BadInput("`interference` needs its level; add one, as in `sir` 10");
        }
        String name = text.split(":", -1)[0].strip().toLowerCase(Locale.ROOT);
        DisturbanceFile file =
                name.equals("tone") || name.equals("impulses") ? null : new DisturbanceFile(INTERFERENCE, text);
        PartSpec spec = file == null ? new PartSpec(text) : file.settings;
        boolean inBand =
                Parts.oneOf("power", spec.word("power", "band"), "band", "all").equals("band");
        Disturbance signal;
        if (file != null) {
            signal = file.load(rateHz, bandwidthHz, opener, warn);
        } else if (name.equals("tone")) {
            signal = new Tone(spec.hertz("offset", 0.15 * bandwidthHz), rateHz, bandwidthHz);
        } else {
            signal = new Impulses(spec.hertz("rate", 100), spec.seconds("length", 10e-6), rateHz, bandwidthHz);
        }
        if (spec.checked(inBand) && isOutOfBand(signal, rateHz, bandwidthHz)) {
            throw new BadInput("the interferer has next to no power in the signal's " + Units.si(bandwidthHz, "Hz")
                    + ", where `sir` counts it; change its offset, or add power=all");
        }
        return new Interference(signal, values.get(SIR), inBand);
    }

    private static boolean isOutOfBand(Disturbance signal, double rateHz, double bandwidthHz) {
        return !(signal.shareInBand() >= LEAST_SHARE_IN_BAND * bandwidthHz / rateHz);
    }
}
