package lowcrest.cli.pa;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import lowcrest.amplifier.Conditions;
import lowcrest.cli.job.Converters;
import lowcrest.cli.options.RadioOptions;
import lowcrest.cli.results.NodeReports;
import lowcrest.config.Parts;
import lowcrest.config.TextFile;
import lowcrest.dashboard.Subject;
import lowcrest.dsp.meter.Bands;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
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
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say what carries a loop through the amplifier: radios, or a simulation of them. */
final class RigOptions {

    /** A rig that is ready, and its radios if it has any. */
    record Bench(
            Rig rig,
            Conditions conditions,
            Map<String, Double> receiveGainsDb,
            BiConsumer<Report, Consumer<String>> describe) {}

    @Option(
            names = "--tx-radio",
            order = 2,
            paramLabel = "RADIO",
            description = "The radio that drives the amplifier: hackrf[:SERIAL] or soapy:driver=NAME.")
    @Nullable
    String transmitRadio;

    @Option(
            names = "--rx-radio",
            order = 3,
            paramLabel = "RADIO",
            description = "The one behind the attenuator, which may be the same if it is full duplex.")
    @Nullable
    String receiveRadio;

    @Option(
            names = "--frequency",
            order = 4,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "The carrier. A radio never transmits without it.")
    @Nullable
    Double frequencyHz;

    @Option(
            names = "--level",
            order = 5,
            paramLabel = "DBFS",
            converter = Converters.Dbfs.class,
            description = "The highest mean drive (default on radios: -12). The gains stay as they are set.")
    @Nullable
    Double levelDbfs;

    @Option(
            names = "--averages",
            order = 6,
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Loops averaged for each reading (default: 256, which lowers noise by 24 dB).")
    int averages = 256;

    @Option(
            names = "--floor",
            order = 72,
            paramLabel = "FILE",
            description = "The floor.json of a run with --bypassed, for the set-up's own ACLR and the gain.")
    @Nullable
    Path floorFile;

    @Mixin
    RadioOptions hardware = new RadioOptions();

    /** A live page that is to show the radios' counters. */
    @Nullable
    Subject shown;

    boolean isRealTime() {
        if ((transmitRadio == null) != (receiveRadio == null)) {
            throw new BadInput("give both --tx-radio and --rx-radio, or neither");
        }
        return transmitRadio != null;
    }

    Optional<Floor> floor() throws IOException {
        return floorFile == null
                ? Optional.empty()
                : Optional.of(Floor.read(floorFile.toString(), TextFile.read(floorFile)));
    }

    /** Whether the floor was measured as this bench is set; if not, it says so. */
    boolean matches(Floor floor, Bench bench, Consumer<String> warn) {
        Conditions then = floor.conditions();
        boolean same = !then.rateDiffers(bench.conditions.sampleRateHz())
                && !then.frequencyDiffers(bench.conditions.frequencyHz())
                && then.gainsDb().equals(bench.conditions.gainsDb())
                && floor.receiveGainsDb().equals(bench.receiveGainsDb);
        if (!same) {
            warn.accept(floorFile + " was measured at another rate, frequency or gain, so it is left out");
        }
        return same;
    }

    /** Opens the radios, runs the work, and closes them. */
    <T> T onRadios(Profile profile, Function<Bench, T> work) {
        double carrierHz = RadioOptions.frequency(frequencyHz);
        if (hardware.receiveGain != null && Parts.isAuto(hardware.receiveGain)) {
            throw new BadInput("levels can only be compared at a fixed --rx-gain; give one in dB");
        }
        String sender = Objects.requireNonNull(transmitRadio);
        String listener = Objects.requireNonNull(receiveRadio);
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
                hardware.hardware(end, /* automaticUnlessSet= */ false));
    }

    private Bench bench(Radio transmitter, Radio receiver, Profile profile, double carrierHz) {
        WarmUp.streams();
        LiveLoop loop = new LiveLoop(transmitter, receiver, profile.sampleRateHz());
        if (shown != null) {
            shown.radio(transmitter).radio(receiver).overruns(loop::overruns);
        }
        Tuning tuning = transmitter.transmitTuning().orElseThrow();
        boolean untouched = tuning.rateHz() == profile.sampleRateHz()
                && hardware.hardware(RadioOptions.End.SENDER, /* automaticUnlessSet= */ false)
                                .offsetHz()
                        == 0;
        return new Bench(
                new AveragingRig(loop, averages, untouched ? transmitter.transmitBits() : 0),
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
