package lowcrest.cli.options;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.ModelFile;
import lowcrest.amplifier.learn.OrdinaryModel;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.config.Amplifiers;
import lowcrest.config.DriveOptions;
import lowcrest.config.RadioNames;
import lowcrest.config.RadioOptions;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.link.NodeReports;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioPair;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Radios;
import lowcrest.radio.Tuning;
import lowcrest.report.Report;
import lowcrest.station.TransmitNode;
import lowcrest.station.learn.Learning;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** What goes with {@code --pa learn} in a command that sends: the observer's radio, and the file that the model is saved in. */
public final class LearningOptions implements AutoCloseable {
    /** An observer must pass this far from the carrier, in bandwidths. The adjacent channels end at 1.6, where they hold little. */
    private static final double LEAST_PASSBAND = 1.5;

    private final Job job;
    private final Profile profile;
    private final Optional<String> observerName;
    private Outputs.@Nullable Staged file;
    private @Nullable Radio observer;
    private @Nullable Learning learning;
    private Conditions conditions = Conditions.UNKNOWN;
    private boolean saved;

    /** Refuses options that do not go together, and stages the file. Nothing is opened yet. */
    public LearningOptions(Job job, Profile profile, Outputs outputs) throws IOException {
        this.job = job;
        this.profile = profile;
        boolean learns = Amplifiers.isLearn(job.get(DriveOptions.PA));
        observerName = job.find(RadioOptions.OBSERVE).filter(name -> learns);
        if (!learns) {
            job.values()
                    .refuseTyped(
                            "goes with `pa` learn; add that",
                            DriveOptions.SAVE_PA,
                            RadioOptions.OBSERVE,
                            RadioOptions.OBSERVE_GAIN);
            return;
        } else if (observerName.isEmpty()) {
            job.values().refuseTyped("is the gain of `observe`; add that", RadioOptions.OBSERVE_GAIN);
        } else if (!RadioNames.isRadio(observerName.get())) {
            throw new BadInput(
                    "`observe` takes hackrf[:SERIAL] or soapy:driver=NAME, got '" + observerName.get() + "'");
        }
        Optional<Path> target = job.find(DriveOptions.SAVE_PA);
        Optional<Path> start =
                Amplifiers.startOfLearning(job.get(DriveOptions.PA)).map(Path::of);
        // A model may be brought up to date in its own file.
        if (start.isPresent() && !target.map(Path::toAbsolutePath).equals(start.map(Path::toAbsolutePath))) {
            outputs.protect(start.get());
        }
        if (target.isPresent()) {
            file = outputs.stage(target.get());
            outputs.keepAlways(this::save);
        }
    }

    public boolean observes() {
        return observerName.isPresent();
    }

    /** Refuses an observer that is this radio, whose receiver has other work. */
    public void refuseObserver(String radio, String work) {
        if (isObserver(radio)) {
            throw new BadInput(
                    "`observe` names " + radio + ", whose receiver must " + work + "; observe with another radio");
        }
    }

    /** Returns what the transmitter is opened with: the usual settings, unless its own receiver observes. */
    public RadioSettings ofTransmitter(String radio, RadioSettings usual) {
        if (!isObserver(radio)) {
            return usual;
        } else if (usual.receiveHz().isPresent()) {
            refuseObserver(radio, job.manners().listens() ? "listen before it talks" : "hear the far node");
        }
        return job.hardware().observingItself(profile);
    }

    /** Follows a node that sends on the radio of this name, and opens its observer. */
    public void follow(TransmitNode node, String name, Radio transmitter) {
        double carrierHz = job.hardware().frequencyHz();
        follow(
                node,
                carrierHz,
                transmitter.transmitTuning().map(Tuning::gainsDb).orElse(Map.of()));
        if (observerName.isPresent()) {
            Radio radio = isObserver(name)
                    ? transmitter
                    : Radios.open(observerName.get(), job.hardware().observer(profile));
            observer = radio;
            radio.receiveTuning().ifPresent(tuning -> requireNeighbours(radio, tuning, carrierHz));
            node.observeWith(radio);
        }
    }

    /** Follows a node whose samples go to no radio. The carrier may be NaN. */
    public void follow(TransmitNode node, double carrierHz) {
        follow(node, carrierHz, Map.of());
    }

    /** Saves the model, and adds that and the observer's radio to the report. */
    public void finish(Report report) {
        if (observer != null) {
            NodeReports.addTuning(report, "observer_radio", "observer", observer, observer.receiveTuning());
        }
        if (file != null) {
            Optional<String> name = save() ? job.find(DriveOptions.SAVE_PA).map(Path::toString) : Optional.empty();
            report.value("saved_pa", name);
            name.ifPresent(path -> report.line("model saved in", path));
        }
    }

    @Override
    public void close() {
        if (observer != null) {
            observer.close();
        }
    }

    private boolean isObserver(String radio) {
        return observerName.filter(name -> RadioPair.nameOneRadio(radio, name)).isPresent();
    }

    private synchronized void follow(TransmitNode node, double carrierHz, Map<String, Double> gainsDb) {
        learning = node.learning().orElse(null);
        conditions = new Conditions(profile.sampleRateHz(), carrierHz, gainsDb);
    }

    private void requireNeighbours(Radio radio, Tuning tuning, double carrierHz) {
        double passedHz = tuning.converter(0, profile.sampleRateHz(), carrierHz).passband() * profile.sampleRateHz();
        if (passedHz < LEAST_PASSBAND * profile.bandwidthHz()) {
            throw new BadInput(radio.name() + " passes only " + Units.si(passedHz, "Hz")
                    + " on each side of the carrier, and `observe` needs "
                    + Units.si(LEAST_PASSBAND * profile.bandwidthHz(), "Hz")
                    + " to hear the neighbours; use a faster radio, a wider `bandwidth`, or a lower `rate`");
        }
    }

    /** Writes the file, at most once, and returns whether it has been written. Ctrl-C calls it on another thread. */
    private synchronized boolean save() {
        Learning.State state = learning == null ? null : learning.state();
        if (file == null || state == null || saved) {
            return saved;
        } else if (!state.hasLearnt()) {
            job.warn(job.get(DriveOptions.SAVE_PA) + " was not written, since nothing was learnt");
            return false;
        }
        FittedAmplifier model = OrdinaryModel.of(state.model(), profile.oversample(), conditions);
        saved = true;
        file.keep(ModelFile.write(model, model.response()));
        return true;
    }
}
