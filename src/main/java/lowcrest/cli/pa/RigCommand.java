package lowcrest.cli.pa;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import lowcrest.amplifier.Conditions;
import lowcrest.cli.job.Job;
import lowcrest.cli.options.StimulusOptions;
import lowcrest.config.MannerOptions;
import lowcrest.config.PaOptions;
import lowcrest.config.Parts;
import lowcrest.config.RadioOptions;
import lowcrest.config.SettingGroup;
import lowcrest.config.SignalOptions;
import lowcrest.dashboard.Subject;
import lowcrest.dsp.meter.Bands;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.fault.BadInput;
import lowcrest.io.TextFile;
import lowcrest.io.Units;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.link.MannerReport;
import lowcrest.lab.link.NodeReports;
import lowcrest.lab.pa.AveragingRig;
import lowcrest.lab.pa.Floor;
import lowcrest.lab.pa.RealTimeLoop;
import lowcrest.lab.pa.Rig;
import lowcrest.link.manners.Herald;
import lowcrest.link.manners.Manners;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioPair;
import lowcrest.radio.Tuning;
import lowcrest.radio.hardware.HardwareRadio;
import lowcrest.report.Report;
import lowcrest.station.RawConduct;
import lowcrest.station.warmup.WarmUp;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** A command that sends a loop through an amplifier, between two radios or in place of them through a model. */
abstract class RigCommand extends Job {
    /** A rig that is ready, and what ends its sending and adds its radios to a report. */
    record Bench(Rig rig, Conditions conditions, Map<String, Double> receiveGainsDb, Consumer<Report> describe) {}

    static final SettingGroup RIG = SettingGroup.of(
            RadioOptions.TX_RADIO.help("The radio that drives the amplifier: hackrf[:SERIAL] or soapy:driver=NAME."),
            RadioOptions.RX_RADIO.help("The one behind the attenuator, which may be the same if it is full duplex."),
            RadioOptions.FREQUENCY,
            SignalOptions.LEVEL.help(
                    "The highest mean drive (default on radios: -12). The gains stay as they are set."),
            PaOptions.AVERAGES,
            MannerOptions.UNHEARING);

    /** What is being done now, for the progress line and the live page. */
    volatile String stage = "starting";

    RigCommand(SettingGroup... settings) {
        super(settings);
    }

    final StimulusOptions stimulus() {
        return new StimulusOptions(values());
    }

    /** Returns the stimulus's set-up, and refuses a profile whose sampled band lacks the adjacent channels. */
    final IdealSetup setup() throws IOException {
        IdealSetup setup = stimulus().setup();
        int oversample = setup.profile().oversample();
        if (oversample < LeakageMeter.MIN_OVERSAMPLE) {
            throw new BadInput("ACLR needs --oversample 4 or 8, got " + oversample);
        }
        return setup;
    }

    final Optional<Floor> floor() throws IOException {
        Path file = find(PaOptions.FLOOR).orElse(null);
        return file == null ? Optional.empty() : Optional.of(Floor.read(file.toString(), TextFile.read(file)));
    }

    /** Returns the calibration with this floor, unless that was measured with other settings than the bench has. */
    final Calibration calibration(Optional<Floor> floor, Bench bench) {
        return new Calibration(values(), floor.filter(known -> matches(known, bench)));
    }

    private boolean matches(Floor floor, Bench bench) {
        Conditions then = floor.conditions();
        boolean same = !then.rateDiffers(bench.conditions.sampleRateHz())
                && !then.frequencyDiffers(bench.conditions.frequencyHz())
                && then.gainsDb().equals(bench.conditions.gainsDb())
                && floor.receiveGainsDb().equals(bench.receiveGainsDb);
        if (!same) {
            warn(get(PaOptions.FLOOR) + " was measured at another rate, frequency or gain, so it is left out");
        }
        return same;
    }

    /** Opens the radios, runs the work, and closes them. A live page, if one is given, shows their counters. */
    final <T> T onRadios(Profile profile, @Nullable Subject shown, Function<Bench, T> work) {
        double carrierHz = hardware().frequencyHz();
        if (find(RadioOptions.RX_GAIN).filter(Parts::isAuto).isPresent()) {
            throw new BadInput("levels can only be compared at a fixed --rx-gain; give one in dB");
        }
        Manners manners =
                manners().withoutListening("the transmitting radio does not receive while an amplifier is measured");
        double rateHz = profile.sampleRateHz();
        // Both radios must pass the adjacent channels, which are what is measured.
        double passedHz = profile.bandwidthHz() / Bands.WIDEST_CHANNEL;
        try (RadioPair radios = RadioPair.open(
                get(RadioOptions.TX_RADIO),
                get(RadioOptions.RX_RADIO),
                role -> hardware().settings(role, rateHz, passedHz))) {
            Radio transmitter = HardwareRadio.require(radios.transmitter());
            Radio receiver = HardwareRadio.require(radios.receiver());
            WarmUp.streams();
            double captureS =
                    RealTimeLoop.longestS((get(PaOptions.AVERAGES) + 2L) * StimulusOptions.RADIO_LOOP_SAMPLES, rateHz);
            RawConduct conduct = new RawConduct(manners, transmitter, rateHz, Herald.tonePeriod(profile), captureS);
            RealTimeLoop loop = new RealTimeLoop(transmitter, receiver, rateHz, conduct);
            if (shown != null) {
                shown.radio(transmitter).radio(receiver).overruns(loop::overruns);
            }
            Tuning tuning = transmitter.transmitTuning().orElseThrow();
            boolean untouched = tuning.rateHz() == rateHz
                    && hardware().hardware(RadioOptions.End.SENDER).offsetHz() == 0;
            T result = work.apply(new Bench(
                    new AveragingRig(loop, get(PaOptions.AVERAGES), untouched ? transmitter.transmitBits() : 0),
                    new Conditions(rateHz, carrierHz, tuning.gainsDb()),
                    receiver.receiveTuning().orElseThrow().gainsDb(),
                    report -> {
                        conduct.signOff();
                        describe(transmitter, receiver, loop.overruns(), report);
                        MannerReport.add(report, conduct.tally(), this::warn);
                    }));
            conduct.signOff();
            return result;
        }
    }

    private void describe(Radio transmitter, Radio receiver, long overruns, Report report) {
        NodeReports.addTransmitter(report, transmitter, this::warn);
        NodeReports.addReceiver(report, receiver, this::warn);
        if (transmitter.pauses() > 0) {
            report.line("pauses", "no capture holds one; those that did were made again");
        }
        report.value("overruns", overruns);
        if (overruns > 0) {
            warn("the receiver lost samples " + Units.count(overruns, "time") + "; those captures were made again");
        }
    }
}
