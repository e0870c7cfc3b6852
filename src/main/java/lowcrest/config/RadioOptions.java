package lowcrest.config;

import static lowcrest.config.Setting.Trait.RADIO;
import static lowcrest.config.Setting.Trait.REQUIRED;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import lowcrest.fault.BadInput;
import lowcrest.radio.GainSetting;
import lowcrest.radio.RadioPair;
import lowcrest.radio.RadioSettings;
import lowcrest.waveform.Profile;

/** The options that set up a real radio. */
public record RadioOptions(Values values) {

    /** Which of a pair of values a radio takes. */
    public enum End {
        SENDER,
        RECEIVER
    }

    private static final double MOST_CORRECTION_PPM = 500;

    public static final Setting<String> ONE_RADIO =
            Setting.text("radio", "RADIO", "hackrf[:SERIAL] or soapy:driver=NAME[,key=value].");
    public static final Setting<String> NAME = ONE_RADIO.with(REQUIRED);
    public static final Setting<String> TX_RADIO =
            Setting.text("tx-radio", "RADIO", "Send on hackrf[:SERIAL] or soapy:driver=NAME.");
    public static final Setting<String> RX_RADIO =
            Setting.text("rx-radio", "RADIO", "And receive on this one, which may be the same if it is full duplex.");
    public static final Setting<Double> FREQUENCY =
            Setting.hertz("frequency", "The carrier. A radio never transmits without it.");
    /** The one real radio that a command uses, and its frequency. */
    public static final SettingGroup TUNED =
            SettingGroup.of(NAME, FREQUENCY.help("The centre frequency. A radio never transmits without it."));

    public static final Setting<String> TX_GAIN = Setting.text(
                    "tx-gain", "DB", "Transmit gain, or stages as in VGA=10 (default: the least).")
            .with(RADIO);
    public static final Setting<String> RX_GAIN = Setting.text(
                    "rx-gain",
                    "DB",
                    "Receive gain, stages as in LNA=16,VGA=20, or auto (default; in record, the middle).")
            .with(RADIO);
    public static final Setting<String> OBSERVE = Setting.text(
                    "observe",
                    "RADIO",
                    "With `pa` learn: a receiver on a coupler behind the amplifier, which measures the neighbours. The transmitter's own name means its other half.")
            .with(RADIO);
    public static final Setting<String> OBSERVE_GAIN = Setting.text(
                    "observe-gain", "DB", "That receiver's fixed gain, or its stages (default: the middle).")
            .with(RADIO);
    private static final Setting<Boolean> AMP = Setting.flag(
                    "amp", "Switch on the radio's RF amplifier, in each direction used.")
            .with(RADIO);
    private static final Setting<Boolean> BIAS_TEE =
            Setting.flag("bias-tee", "Put DC power on the antenna port.").with(RADIO);
    private static final Setting<String> ANTENNA = Setting.text(
                    "antenna", "NAME", "The port; two names where the directions differ.")
            .usual("")
            .with(RADIO);
    static final Setting<Double> FILTER = SignalOptions.BANDWIDTH
            .help("The radio's analogue filter (default: to suit the signal).")
            .with(RADIO);
    static final Setting<String> RADIO_RATE = Setting.text(
                    "radio-rate",
                    "S/s",
                    "The radio's own rate, if not the signal's; lowcrest resamples (default: the nearest that it does well).")
            .with(RADIO);
    public static final Setting<String> TUNING_OFFSET = Setting.text(
                    "tuning-offset",
                    "HZ",
                    "Tune the radio this far above `frequency` and shift back, to move its DC spike. In link, this and `radio-rate` may be a pair: TX,RX.")
            .usual(0)
            .with(RADIO);
    private static final Setting<String> CORRECTION = Setting.text(
                    "correction",
                    "PPM",
                    "This radio's known crystal error, positive if it runs fast; its carrier is moved to make up for it. In link it may be a pair: TX,RX.")
            .usual(0)
            .with(RADIO);
    public static final SettingGroup HARDWARE =
            SettingGroup.of(TX_GAIN, RX_GAIN, AMP, BIAS_TEE, ANTENNA, FILTER, RADIO_RATE, TUNING_OFFSET, CORRECTION);

    /** The carrier that the user gave. Nothing is ever tuned, let alone sent, on a default. */
    public double frequencyHz() {
        return values.find(FREQUENCY)
                .orElseThrow(() -> new BadInput(
                        "a radio needs `frequency`; to transmit, choose one that you are licensed to use"));
    }

    /** Whether a transmitting and a receiving radio are named. One without the other is refused. */
    public boolean namesBoth() {
        if (values.has(TX_RADIO) != values.has(RX_RADIO)) {
            throw new BadInput("give both `tx-radio` and `rx-radio`, or neither");
        }
        return values.has(TX_RADIO);
    }

    /** Returns the transmit gains to step through, rising. It is one NaN if no gain is given, or it is given by stages. */
    public double[] transmitSteps() {
        if (!values.has(TX_GAIN) || values.get(TX_GAIN).contains("=")) {
            return new double[] {Double.NaN};
        }
        double[] gainsDb = TX_GAIN.read(values.get(TX_GAIN), Quantities::decibelRange);
        return DoubleStream.of(gainsDb).sorted().toArray();
    }

    /** A copy with the transmit gain at its least. */
    public RadioOptions withoutTransmitGain() {
        return new RadioOptions(values.without(TX_GAIN));
    }

    /** The settings of one end's radio, whose receive gain is automatic only if the user says so. */
    public RadioSettings.Hardware hardware(End end) {
        return hardware(end, /* automaticUnlessSet= */ false);
    }

    /** The settings of a radio that carries a test signal, on the carrier that the user gave. */
    public RadioSettings settings(RadioPair.Role role, double rateHz, double bandwidthHz) {
        End end = role == RadioPair.Role.RECEIVER ? End.RECEIVER : End.SENDER;
        return role.settings(rateHz, bandwidthHz, frequencyHz(), hardware(end));
    }

    public RadioSettings.Hardware hardware(End end, boolean automaticUnlessSet) {
        boolean automatic = values.find(RX_GAIN).map(Parts::isAuto).orElse(automaticUnlessSet);
        return new RadioSettings.Hardware(
                values.has(RADIO_RATE) ? OptionalDouble.of(ofPair(RADIO_RATE, end)) : OptionalDouble.empty(),
                ofPair(TUNING_OFFSET, end),
                correctionPpm(end),
                values.optionalDouble(FILTER),
                gain(TX_GAIN),
                automatic ? GainSetting.UNSET : gain(RX_GAIN),
                automatic,
                values.get(AMP),
                values.get(BIAS_TEE),
                values.get(ANTENNA));
    }

    /** What a radio that only observes is opened with. It takes none of the link's hardware settings, such as its amplifier or bias tee. */
    public RadioSettings observer(Profile profile) {
        return observing(RadioPair.Role.RECEIVER, RadioSettings.Hardware.DEFAULTS, profile);
    }

    /** What a full-duplex transmitter whose own receiver observes is opened with. */
    public RadioSettings observingItself(Profile profile) {
        return observing(RadioPair.Role.BOTH, hardware(End.SENDER), profile);
    }

    private RadioSettings observing(RadioPair.Role role, RadioSettings.Hardware hardware, Profile profile) {
        if (values.find(OBSERVE_GAIN).filter(Parts::isAuto).isPresent()) {
            throw new BadInput(
                    "`observe-gain` must be fixed, since the receiver's noise is measured at it; give decibels");
        }
        return role.settings(
                        profile.sampleRateHz(),
                        profile.bandwidthHz(),
                        frequencyHz(),
                        hardware.withFixedReceiveGain(gain(OBSERVE_GAIN)))
                .hearingNeighbours();
    }

    /** The transmit gains as they are noted in a file, with no radio to share a total among its stages. */
    public Map<String, Double> notedGains() {
        GainSetting gain = gain(TX_GAIN);
        return gain.totalDb().isPresent() ? Map.of("total", gain.totalDb().getAsDouble()) : gain.stagesDb();
    }

    private double correctionPpm(End end) {
        String[] pair = values.get(CORRECTION).replaceAll("(?i)ppm", "").split(",", -1);
        double ppm = CORRECTION.read(pair[end == End.SENDER ? 0 : pair.length - 1], Quantities::decibels);
        if (pair.length > (values.has(TX_RADIO) ? 2 : 1) || !(Math.abs(ppm) <= MOST_CORRECTION_PPM)) {
            throw new BadInput("`correction` takes a number within ±500 ppm for each radio, with a decimal point; got '"
                    + values.get(CORRECTION) + "'");
        }
        return ppm;
    }

    private double ofPair(Setting<String> setting, End end) {
        String text = values.get(setting);
        String[] pair = text.split(",", -1);
        // 2,4M is a decimal comma, not 2 Hz and 4 MHz.
        if (pair.length > 2 || text.matches("[+-]?[1-9]\\d{0,2},\\d+\\s*[kKmMgG].*")) {
            throw new BadInput(setting + ": '" + text + "' is not one value or a pair such as 8M,2.4M");
        }
        return setting.read(pair[end == End.SENDER ? 0 : pair.length - 1], Quantities::hertz);
    }

    private GainSetting gain(Setting<String> setting) {
        if (!values.has(setting)) {
            return GainSetting.UNSET;
        }
        String text = values.get(setting);
        return text.contains("=")
                ? new GainSetting(OptionalDouble.empty(), new PartSpec(setting + ":" + text).numbers())
                : new GainSetting(OptionalDouble.of(setting.read(text, Quantities::decibels)), Map.of());
    }
}
