package lowcrest.cli.measure;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.LivePage;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.MannerOptions;
import lowcrest.config.RadioOptions;
import lowcrest.io.Units;
import lowcrest.lab.link.MannerReport;
import lowcrest.lab.link.NodeReports;
import lowcrest.lab.measure.Conductor;
import lowcrest.lab.measure.Experiment;
import lowcrest.lab.measure.Rehearsal;
import lowcrest.link.FeedbackSink;
import lowcrest.link.FeedbackSource;
import lowcrest.link.manners.Manners;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioPair;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Radios;
import lowcrest.radio.Tuning;
import lowcrest.radio.hardware.HardwareRadio;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.RecordingWriter;
import lowcrest.report.Report;
import lowcrest.station.Conduct;
import lowcrest.station.RawStreams;
import lowcrest.station.ring.FeedbackQueue;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.transport.UdpFeedback;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** {@code measure} on real radios: both ends, or the one that this host has. */
final class RadioExperiment {
    /** Longer than a radio's queue, so that the answers to a step's first probes are in before its first frame is made. */
    private static final double LEAD_IN_S = 0.2;

    /** For the last frames to pass through the receiving radio's buffers. */
    private static final long TAIL_NS = 1_000_000_000L;

    private final MeasureCommand job;
    private final ExperimentOptions.Plan plan;
    private final Experiment experiment;
    private final Outputs outputs;
    private final LivePage.Page page;
    private final double carrierHz;
    private final FeedbackOptions.Route route;
    private final ReceiveCounters counters = new ReceiveCounters();
    private @Nullable RecordingWriter writer;
    private volatile long endNs = Long.MAX_VALUE;

    RadioExperiment(MeasureCommand job, ExperimentOptions.Plan plan, Outputs outputs, LivePage.Page page) {
        this.job = job;
        this.page = page;
        this.plan = plan;
        this.outputs = outputs;
        experiment = plan.experiment();
        carrierHz = job.hardware().frequencyHz();
        boolean both = job.has(RadioOptions.TX_RADIO) && job.has(RadioOptions.RX_RADIO);
        route = job.feedback().route(both ? FeedbackOptions.Route.DIRECT : FeedbackOptions.Route.NONE);
    }

    Job.Outcome run() throws IOException {
        String sender = job.find(RadioOptions.TX_RADIO).orElse(null);
        String listener = job.find(RadioOptions.RX_RADIO).orElse(null);
        if (route == FeedbackOptions.Route.NONE
                && experiment.schemes().stream()
                        .anyMatch(scheme -> scheme.waveform().planner().followsChannel())) {
            job.warn(
                    "with no feedback, waveforms that adapt plan for a flat channel; give both hosts --feedback udp://HOST:PORT");
        }
        if (listener == null) {
            job.values().refuseTyped("is for the receiving end", ReceivingEnd.FILES);
        }
        if (sender == null) {
            job.values().refuseTyped("is for the sending end", MannerOptions.UNHEARING);
        }
        Manners manners = sender == null
                ? Manners.NONE
                : job.manners().withoutListening("measure's sending radio does not receive");
        DriveSettings drive = job.drive().resolve(experiment.profile(), job::warn);
        try (UdpFeedback udpIn = sender == null ? null : job.feedback().openUdp(RadioOptions.End.SENDER, route);
                UdpFeedback udpOut =
                        listener == null ? null : job.feedback().openUdp(RadioOptions.End.RECEIVER, route);
                RadioPair radios = open(sender, listener)) {
            HardwareRadio transmitter = sender == null ? null : HardwareRadio.require(radios.transmitter());
            HardwareRadio receiver = listener == null ? null : HardwareRadio.require(radios.receiver());
            FeedbackQueue direct =
                    route == FeedbackOptions.Route.DIRECT ? new FeedbackQueue(experiment.profile()) : null;
            Conductor conductor = transmitter == null ? null : conductor(transmitter, drive, manners);
            FeedbackSink answers = direct != null ? direct : udpOut != null ? udpOut : FeedbackSink.NONE;
            ReceivingEnd end = receiver == null ? null : receivingEnd(receiver, transmitter, answers);
            page.subject().radio(transmitter).radio(receiver);
            if (conductor != null) {
                conductor.showTo(page.watch());
            }
            if (end != null) {
                end.observer.showTo(page.watch());
            }
            Supplier<String> progress = () ->
                    (conductor == null ? "" : conductor.framesSent() + " of " + experiment.total() + " frames sent  ")
                            + (end == null
                                    ? ""
                                    : end.observer.heard() + " heard, " + Units.count(counters.overruns(), "overrun"));
            job.runShowing(progress, () -> {
                Rehearsal.warmUp(experiment, drive);
                CompletableFuture<Void> listening = receiver == null || end == null
                        ? CompletableFuture.completedFuture(null)
                        : listen(receiver, end, transmitter == null);
                if (transmitter != null && conductor != null) {
                    send(conductor, transmitter, direct != null ? direct : udpIn, listening, receiver == null);
                }
                await(listening);
            });

            String sent = "Sent " + Units.count(experiment.total(), "frame") + "; the receiving host has the result.";
            Job.Outcome outcome = end != null ? end.conclude() : new Job.Outcome(new Report(sent));
            Report report = outcome.report();
            if (transmitter != null && conductor != null) {
                NodeReports.addTransmitter(report.value("frames_sent", conductor.framesSent()), transmitter, job::warn);
                MannerReport.add(report, conductor.manners(), job::warn);
            }
            if (receiver != null) {
                NodeReports.addReceiver(report, receiver, job::warn);
                NodeReports.addOverruns(report, counters, job::warn);
                if (counters.overruns() > 0 || (transmitter != null && transmitter.underruns() > 0)) {
                    report.line(
                            "not the air's fault",
                            "this host lost samples, and the frames that they touched count as lost");
                }
            }
            return outcome;
        }
    }

    private RadioPair open(@Nullable String sender, @Nullable String listener) {
        if (sender != null && listener != null) {
            return RadioPair.open(sender, listener, this::settings);
        }
        return RadioPair.of(
                sender != null
                        ? Radios.open(sender, settings(RadioPair.Role.TRANSMITTER))
                        : Radios.open(Objects.requireNonNull(listener), settings(RadioPair.Role.RECEIVER)));
    }

    /** A receiver must pass the adjacent channels to measure them, if it runs at the signal's own rate. */
    private RadioSettings settings(RadioPair.Role role) {
        Profile profile = experiment.profile();
        RadioOptions options = Double.isNaN(experiment.steps().get(0))
                ? job.hardware()
                : job.hardware().withoutTransmitGain();
        return options.settings(role, profile.sampleRateHz(), profile.bandwidthHz())
                .hearingNeighbours();
    }

    private Conductor conductor(HardwareRadio transmitter, DriveSettings drive, Manners manners) {
        Tuning tuning = transmitter.transmitTuning().orElseThrow();
        DriveSettings tuned = drive.forRadio(tuning.converter(
                transmitter.transmitBits(), experiment.profile().sampleRateHz(), carrierHz));
        for (double gainDb : experiment.steps()) {
            Map<String, Double> stagesDb = Double.isNaN(gainDb) ? tuning.gainsDb() : transmitter.transmitStages(gainDb);
            tuned = job.drive().tuned(tuned, carrierHz, stagesDb, job::warn);
        }
        Conductor conductor = new Conductor(experiment, tuned);
        conductor.keep(new Conduct(manners, experiment.profile(), tuned, null, transmitter));
        return conductor;
    }

    private ReceivingEnd receivingEnd(Radio receiver, @Nullable Radio transmitter, FeedbackSink answers)
            throws IOException {
        Tuning tuning = receiver.receiveTuning().orElseThrow();
        double rateHz = experiment.profile().sampleRateHz();
        boolean untouched =
                tuning.rateHz() == rateHz && tuning.frequencyHz() == carrierHz && receiver.receiveBits() == 8;
        Map<String, Object> circumstances = new LinkedHashMap<>();
        circumstances.put("command", job.typedCommand());
        circumstances.put("rx-radio", NodeReports.settings(receiver, receiver.receiveTuning()));
        if (transmitter != null) {
            circumstances.put("tx-radio", NodeReports.settings(transmitter, transmitter.transmitTuning()));
        }
        ReceivingEnd end = new ReceivingEnd(job, plan, answers, outputs);
        Metadata metadata = RecordingOutput.described(rateHz, carrierHz, "Received by " + receiver.name());
        end.record(metadata, untouched ? Datatype.CS8 : Datatype.CF32, circumstances)
                .ifPresent(recording -> writer = recording.fromRadio(outputs, job::warn).writer);
        return end;
    }

    /**
     * Listens on a thread of its own until the sender's closing frame. If that is lost, it stops once a sender on this host has
     * finished, or one on another host has been silent for the timeout.
     */
    private CompletableFuture<Void> listen(Radio receiver, ReceivingEnd end, boolean alone) {
        long[] last = {0, System.nanoTime()};
        BooleanSupplier done = () -> {
            long nowNs = System.nanoTime();
            if (end.observer.heard() > last[0]) {
                last[0] = end.observer.heard();
                last[1] = nowNs;
            }
            return end.observer.isClosed()
                    || nowNs > endNs
                    || (alone
                            && nowNs - last[1]
                                    > (job.get(FeedbackOptions.TIMEOUT) + end.observer.announcedQuietS()) * 1e9);
        };
        return CompletableFuture.runAsync(
                () -> new RawStreams(receiver, counters, page.threading(job))
                        .listen(writer, end::hear, end.observer::gapAt, done),
                work -> new Thread(work, "lowcrest-listen").start());
    }

    private void send(
            Conductor conductor,
            HardwareRadio radio,
            @Nullable FeedbackSource answers,
            CompletableFuture<Void> listening,
            boolean alone) {
        // A receiver that fails must not leave the transmitter running.
        CompletableFuture<Void> guarded = listening.whenComplete((nothing, failure) -> {
            if (failure != null) {
                radio.halt();
            }
        });
        while (!alone && counters.samples() == 0 && !listening.isDone()) {
            LockSupport.parkNanos(5_000_000);
        }
        IntFunction<Radio> forStep = step -> {
            if (!Double.isNaN(experiment.steps().get(step))) {
                radio.setTransmitGain(experiment.steps().get(step));
            }
            return radio;
        };
        Conductor.Outlet outlet = new Conductor.Outlet(forStep, LEAD_IN_S);
        try {
            conductor.run(outlet, answers, alone && answers != null ? job.get(FeedbackOptions.TIMEOUT) : 0);
            endNs = System.nanoTime() + TAIL_NS;
        } catch (RuntimeException | Error e) {
            radio.halt();
            endNs = Long.MIN_VALUE;
            await(guarded);
            throw e;
        }
    }

    private static void await(CompletableFuture<Void> work) {
        try {
            work.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
