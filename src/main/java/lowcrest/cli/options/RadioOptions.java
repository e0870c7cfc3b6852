package lowcrest.cli.options;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import lowcrest.cli.job.Converters;
import lowcrest.config.PartSpec;
import lowcrest.config.Parts;
import lowcrest.config.Quantities;
import lowcrest.fault.BadInput;
import lowcrest.radio.GainSetting;
import lowcrest.radio.RadioSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that set up a real radio. */
public final class RadioOptions {
    public static final List<String> NAMES = List.of(
            "--tx-gain",
            "--rx-gain",
            "--amp",
            "--bias-tee",
            "--antenna",
            "--bandwidth",
            "--radio-rate",
            "--tuning-offset");

    /** Which of a pair of values a radio takes. */
    public enum End {
        SENDER,
        RECEIVER
    }

    @Option(
            names = "--tx-gain",
            order = 50,
            paramLabel = "DB",
            description = "Transmit gain, or stages as in VGA=10 (default: the least).")
    @Nullable
    String transmitGain;

    @Option(
            names = "--rx-gain",
            order = 51,
            paramLabel = "DB",
            description = "Receive gain, stages as in LNA=16,VGA=20, or auto (default; in record, the middle).")
    public @Nullable String receiveGain;

    @Option(names = "--amp", order = 52, description = "Switch on the radio's RF amplifier, in each direction used.")
    boolean amplifier;

    @Option(names = "--bias-tee", order = 53, description = "Put DC power on the antenna port.")
    boolean biasTee;

    @Option(
            names = "--antenna",
            order = 54,
            paramLabel = "NAME",
            description = "The port; two names where the directions differ.")
    String antenna = "";

    @Option(
            names = "--bandwidth",
            order = 55,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "The radio's analogue filter (default: to suit the signal).")
    @Nullable
    Double filterHz;

    @Option(
            names = "--radio-rate",
            order = 56,
            paramLabel = "S/s",
            description =
                    "The radio's own rate, if not the signal's; lowcrest resamples (default: the nearest that it does well).")
    @Nullable
    String rate;

    @Option(
            names = "--tuning-offset",
            order = 57,
            paramLabel = "HZ",
            description =
                    "Tune the radio this far above --frequency and shift back, to move its DC spike. In link, this and --radio-rate may be a pair: TX,RX.")
    String offset = "0";

    /** The carrier that the user gave. Nothing is ever tuned, let alone sent, on a default. */
    public static double frequency(@Nullable Double typedHz) {
        if (typedHz == null) {
            throw new BadInput("a radio needs --frequency; to transmit, choose one that you are licensed to use");
        }
        return typedHz;
    }

    /** For a command that steps the transmit gain: the totals, rising; or NaN alone if there are none, or stages. */
    public double[] transmitSteps() {
        return transmitGain == null || transmitGain.contains("=")
                ? new double[] {Double.NaN}
                : DoubleStream.of(Quantities.decibelRange("--tx-gain", transmitGain))
                        .sorted()
                        .toArray();
    }

    /** The same, with the transmit gain at its least. */
    public RadioOptions withoutTransmitGain() {
        RadioOptions copy = new RadioOptions();
        copy.receiveGain = receiveGain;
        copy.amplifier = amplifier;
        copy.biasTee = biasTee;
        copy.antenna = antenna;
        copy.filterHz = filterHz;
        copy.rate = rate;
        copy.offset = offset;
        return copy;
    }

    public RadioSettings.Hardware hardware(End end, boolean automaticUnlessSet) {
        boolean automatic = receiveGain == null ? automaticUnlessSet : Parts.isAuto(receiveGain);
        return new RadioSettings.Hardware(
                rate == null ? OptionalDouble.empty() : OptionalDouble.of(ofPair("--radio-rate", rate, end)),
                ofPair("--tuning-offset", offset, end),
                filterHz == null ? OptionalDouble.empty() : OptionalDouble.of(filterHz),
                gain("--tx-gain", transmitGain),
                gain("--rx-gain", automatic ? null : receiveGain),
                automatic,
                amplifier,
                biasTee,
                antenna);
    }

    /** Gains that are only noted, with no radio to share a total among its stages. */
    public static Map<String, Double> notedGains(String text) {
        return text.contains("=")
                ? new PartSpec("--tx-gain:" + text).numbers()
                : Map.of("total", named("--tx-gain", () -> Quantities.decibels(text)));
    }

    private static double ofPair(String option, String text, End end) {
        String[] values = text.split(",", -1);
        // 2,4M is a decimal comma, not 2 Hz and 4 MHz.
        if (values.length > 2 || text.matches("[+-]?[1-9]\\d{0,2},\\d+\\s*[kKmMgG].*")) {
            throw new BadInput(option + ": '" + text + "' is not one value or a pair such as 8M,2.4M");
        }
        return named(option, () -> Quantities.hertz(values[end == End.SENDER ? 0 : values.length - 1]));
    }

    private static GainSetting gain(String option, @Nullable String text) {
        if (text == null) {
            return GainSetting.UNSET;
        } else if (!text.contains("=")) {
            return new GainSetting(OptionalDouble.of(named(option, () -> Quantities.decibels(text))), Map.of());
        }
        return new GainSetting(OptionalDouble.empty(), new PartSpec(option + ":" + text).numbers());
    }

    private static double named(String option, DoubleSupplier parser) {
        try {
            return parser.getAsDouble();
        } catch (BadInput e) {
            throw new BadInput(option + ": " + e.getMessage(), e);
        }
    }
}
