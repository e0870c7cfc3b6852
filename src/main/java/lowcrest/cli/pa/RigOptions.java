package lowcrest.cli.pa;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import lowcrest.amplifier.Conditions;
import lowcrest.config.PaOptions;
import lowcrest.config.Parts;
import lowcrest.config.RadioOptions;
import lowcrest.config.SettingGroup;
import lowcrest.config.SignalOptions;
import lowcrest.config.TextFile;
import lowcrest.config.Values;
import lowcrest.dashboard.Subject;
import lowcrest.dsp.meter.Bands;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.link.NodeReports;
import lowcrest.lab.pa.AveragingRig;
import lowcrest.lab.pa.Floor;
import lowcrest.lab.pa.LiveLoop;
import lowcrest.lab.pa.Rig;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioPair;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Tuning;
import lowcrest.radio.hardware.HardwareRadio;
import lowcrest.report.Report;
import lowcrest.station.warmup.WarmUp;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * The options that say what carries a loop through the amplifier: radios, or a simulation of them.
 *
 * @param shown a live page that is to show the radios' counters
 */
record RigOptions(Values values, @Nullable Subject shown) {

    /** A rig that is ready, and its radios if it has any. */
    record Bench(
            Rig rig,
            Conditions conditions,
            Map<String, Double> receiveGainsDb,
            BiConsumer<Report, Consumer<String>> describe) {}

    static final SettingGroup ALL = SettingGroup.of(
            RadioOptions.TX_RADIO.help("The radio that drives the amplifier: hackrf[:SERIAL] or soapy:driver=NAME."),
            RadioOptions.RX_RADIO.help("The one behind the attenuator, which may be the same if it is full duplex."),
            RadioOptions.FREQUENCY,
            SignalOptions.LEVEL.help(
                    "The highest mean drive (default on radios: -12). The gains stay as they are set."),
            PaOptions.AVERAGES);

    Optional<Floor> floor() throws IOException {
        return !values.has(PaOptions.FLOOR)
                ? Optional.empty()
                : Optional.of(
                        Floor.read(values.get(PaOptions.FLOOR).toString(), TextFile.read(values.get(PaOptions.FLOOR))));
    }

    /** Whether the floor was measured as this bench is set; if not, it says so. */
    boolean matches(Floor floor, Bench bench, Consumer<String> warn) {
        Conditions then = floor.conditions();
        boolean same = !then.rateDiffers(bench.conditions.sampleRateHz())
                && !then.frequencyDiffers(bench.conditions.frequencyHz())
                && then.gainsDb().equals(bench.conditions.gainsDb())
                && floor.receiveGainsDb().equals(bench.receiveGainsDb);
        if (!same) {
            warn.accept(values.get(PaOptions.FLOOR)
                    + " was measured at another rate, frequency or gain, so it is left out");
        }
        return same;
    }

    /** Opens the radios, runs the work, and closes them. */
    <T> T onRadios(Profile profile, Function<Bench, T> work) {
        double carrierHz = new RadioOptions(values).frequencyHz();
        if (values.find(RadioOptions.RX_GAIN).filter(Parts::isAuto).isPresent()) {
            throw new BadInput("levels can only be compared at a fixed --rx-gain; give one in dB");
        }
        String sender = values.get(RadioOptions.TX_RADIO);
        String listener = values.get(RadioOptions.RX_RADIO);
        try (RadioPair radios = RadioPair.open(sender, listener, role -> settings(role, profile, carrierHz))) {
            return work.apply(bench(
                    HardwareRadio.require(radios.transmitter()),
                    HardwareRadio.require(radios.receiver()),
                    profile,
                    carrierHz));
        }
    }

    static void requireNeighbours(Profile profile) {
        if (profile.oversample() < LeakageMeter.MIN_OVERSAMPLE) {
            throw new BadInput("ACLR needs --oversample 4 or 8, got " + profile.oversample());
        }
    }

    /** Both radios must pass the adjacent channels, which are what is measured. */
    private RadioSettings settings(RadioPair.Role role, Profile profile, double carrierHz) {
        RadioOptions.End end = role == RadioPair.Role.RECEIVER ? RadioOptions.End.RECEIVER : RadioOptions.End.SENDER;
        return role.settings(
                profile.sampleRateHz(),
                profile.bandwidthHz() / Bands.WIDEST_CHANNEL,
                carrierHz,
                new RadioOptions(values).hardware(end, /* automaticUnlessSet= */ false));
    }

    private Bench bench(Radio transmitter, Radio receiver, Profile profile, double carrierHz) {
        WarmUp.streams();
        LiveLoop loop = new LiveLoop(transmitter, receiver, profile.sampleRateHz());
        if (shown != null) {
            shown.radio(transmitter).radio(receiver).overruns(loop::overruns);
        }
        Tuning tuning = transmitter.transmitTuning().orElseThrow();
        boolean untouched = tuning.rateHz() == profile.sampleRateHz()
                && new RadioOptions(values)
                                .hardware(RadioOptions.End.SENDER, /* automaticUnlessSet= */ false)
                                .offsetHz()
                        == 0;
        return new Bench(
                new AveragingRig(loop, values.get(PaOptions.AVERAGES), untouched ? transmitter.transmitBits() : 0),
                new Conditions(profile.sampleRateHz(), carrierHz, tuning.gainsDb()),
                receiver.receiveTuning().orElseThrow().gainsDb(),
                (report, warn) -> {
                    NodeReports.addTransmitter(report, transmitter, warn);
                    NodeReports.addReceiver(report, receiver, warn);
                    if (transmitter.pauses() > 0) {
                        report.line("pauses", "no capture holds one; those that did were made again");
                    }
                    report.value("overruns", loop.overruns());
                    if (loop.overruns() > 0) {
                        warn.accept("the receiver lost samples " + Units.count(loop.overruns(), "time")
                                + "; those captures were made again");
                    }
                });
    }
}
