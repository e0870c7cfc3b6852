package lowcrest.station;

import java.security.SecureRandom;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import lowcrest.amplifier.Emission;
import lowcrest.amplifier.learn.UnknownAmplifier;
import lowcrest.coding.Modulation;
import lowcrest.dsp.SampleSink;
import lowcrest.link.DatagramSource;
import lowcrest.link.FeedbackSource;
import lowcrest.link.LinkSender;
import lowcrest.link.LinkSettings;
import lowcrest.link.Step;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.link.mac.AirFeedback;
import lowcrest.link.mac.BurstSender;
import lowcrest.link.mac.ContinuousSender;
import lowcrest.link.mac.Mac;
import lowcrest.link.mac.Replies;
import lowcrest.link.manners.Etiquette;
import lowcrest.link.manners.Manners;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.TransmitChain;
import lowcrest.modem.drive.AmplifierDriver;
import lowcrest.modem.drive.DriveCalibration;
import lowcrest.modem.drive.DrivePlan;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.Radio;
import lowcrest.station.learn.Learning;
import lowcrest.station.learn.LearningCourse;
import lowcrest.station.learn.Observed;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.FeedbackQueue;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.station.warmup.RealTimeBudget;
import lowcrest.station.warmup.WarmUp;
import lowcrest.station.watch.SendTap;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** The node that sends a link's datagrams: its policy, its transmit chain and its counts. A {@link Station} runs it, once. */
public final class TransmitNode {
    /**
     * What a run sent.
     *
     * @param finished false if the link timed out, or the receiver gave up
     * @param samples frames and, on sample time, the silence between them
     * @param modes data frames by mode, in the registry's order
     * @param feedbackNoiseDb each subcarrier's fed-back noise against the mean signal; empty if no feedback message gave it
     * @param leftOut what this machine was too slow for
     * @param overLimit the modulations that were left out because no level held them to the ACLR limit
     * @param airTimeS in bursts, from the call that was answered, or with no feedback from the start, to the last acknowledgement
     * @param repliesHeard null unless feedback came over the air
     * @param manners empty if it had none to keep
     */
    public record Result(
            boolean finished,
            long feedbackBytes,
            long frames,
            long probes,
            long samples,
            Map<String, Long> modes,
            Emission emission,
            List<Double> feedbackNoiseDb,
            List<String> leftOut,
            List<String> overLimit,
            double airTimeS,
            @Nullable ReceiveCounters repliesHeard,
            Optional<Learning.State> learnt,
            Optional<LearningCourse> course,
            Optional<Observed> observed,
            Optional<Etiquette.Tally> manners) {
        public boolean heardFeedback() {
            return feedbackBytes > 0;
        }
    }

    LinkSettings settings;
    final DriveSettings drive;
    private final DriveCalibration calibration;
    private final TransmitChain chain;
    private final @Nullable Learning learning;
    private @Nullable Observer coupled;
    private boolean hasLadders;
    private List<String> leftOut = List.of();
    private final List<String> overLimit;

    private final Consumer<OutgoingFrame> observer;
    private final long[] modeCounts = new long[Mode.ALL.size()];
    private final Emission emission = new Emission();
    private volatile @Nullable Station station;
    private @Nullable SendTap shown;
    private Manners manners = Manners.NONE;
    private boolean warm;
    private long frames;
    private long probes;

    /**
     * Calibrates the drive, which may refuse the settings.
     *
     * @param observer borrows each frame just after the radio has taken it
     */
    public TransmitNode(LinkSettings settings, DriveSettings wanted, Consumer<OutgoingFrame> observer) {
        learning = wanted.amplifier() instanceof UnknownAmplifier ? new Learning(settings.profile(), wanted) : null;
        drive = learning == null ? wanted : learning.drive();
        this.observer = observer;
        ModeChoices asked = settings.choices().within(settings.profile(), drive);
        calibration = new DriveCalibration(
                settings.profile(), drive, asked.waveforms(), asked.blind().modulation());
        ModeChoices reachable = asked.reachableBy(calibration);
        DrivePlan plan = calibration.plan();
        chain = new TransmitChain(settings.profile(), AmplifierDriver.Metering.ON);
        chain.use(plan);
        this.settings = settings.withChoices(reachable);
        overLimit = asked.modulations().stream()
                .skip(reachable.modulations().size())
                .map(Modulation::label)
                .toList();
    }

    /**
     * Gets the node ready for a real-time radio, which takes seconds: has its chains compiled and, if it has feedback, leaves out the
     * modes that this machine is too slow for. That makes a receiver for a moment, so call it before any other is made.
     *
     * @param listens whether this process will also receive
     */
    public void warmUp(boolean hasFeedback, boolean listens) {
        if (!warm) {
            warm = true;
            WarmUp.sender(
                    settings,
                    drive,
                    hasFeedback,
                    listens || coupled != null || manners.listening().isPresent());
            if (hasFeedback) {
                keepToRealTime();
            }
        }
    }

    /** Leaves out the modes that this machine is too slow for. The chains must be warm. */
    void keepToRealTime() {
        RealTimeBudget.Verdict verdict = RealTimeBudget.measure(settings, chain);
        settings = settings.withChoices(verdict.choices());
        leftOut = verdict.leftOut();
    }

    /** For a simulated air on which back-off costs no SNR. The policy has nothing to trade, and clips as the modulation usually does. */
    void ignoreBackoff() {
        calibration.ignoreBackoff();
    }

    /** Puts another drive plan in force, from the next frame that is planned. Any thread may call it while the node runs. */
    public void use(DrivePlan plan) {
        chain.use(plan);
    }

    /** Returns the learner of its amplifier, if it has one. Any thread may ask. */
    public Optional<Learning> learning() {
        return Optional.ofNullable(learning);
    }

    /** Has this receiver measure what the amplifier emits. The node must be learning, and must not have been warmed up yet. */
    public void observeWith(Radio receiver) {
        coupled = new Observer(
                settings.profile(), receiver, learning().orElseThrow().observe());
    }

    /** Before the warm-up and the run: holds all that it sends to these manners. */
    public void keep(Manners asked) {
        manners = asked;
    }

    /** Returns the samples sent so far. Any thread may ask. */
    public long samples() {
        Station running = station;
        return running == null ? 0 : running.samplesSent();
    }

    /** Ends a run that has begun. Any thread may call it. */
    void stop() {
        Objects.requireNonNull(station).stop();
    }

    /**
     * Sends one unbroken stream, on sample time, until the link has finished or timed out.
     *
     * @param feedback null for a one-way link
     */
    public Result run(
            DatagramSource source,
            @Nullable FeedbackSource feedback,
            Radio radio,
            Threading threading,
            Breaker breaker) {
        LinkSender sender = newSender(source, feedback, /* seed= */ 0);
        Step last = newStation(radio, threading, breaker)
                .run(new ContinuousSender(settings.profile(), sender, Mac.NEVER), chain());
        return result(last, sender, Double.NaN, null);
    }

    /**
     * Sends to a node that runs apart from this one, and may start later, until the link has finished or timed out.
     *
     * @param wired the feedback, unless there is none or it comes over the {@code air}
     */
    public Result runInBursts(
            DatagramSource source,
            @Nullable FeedbackSource wired,
            @Nullable AirFeedback air,
            Radio radio,
            Threading threading,
            Breaker breaker) {
        if (radio.isRealTime()) {
            warmUp(wired != null || air != null, air != null);
        }
        Profile profile = settings.profile();
        FeedbackQueue replies = air == null ? null : new FeedbackQueue(profile);
        LinkSender sender = newSender(source, replies == null ? wired : replies, new SecureRandom().nextLong());
        var reader = replies == null ? null : Replies.reader(settings.linkId(), settings.key(), replies);
        BurstSender mac = new BurstSender(profile, sender, radio.leadInS(), air, reader);
        Station own = newStation(radio, threading.watchedBy(threading.watch().sendingEnd()), breaker);
        Step last = own.run(mac, chain(), air == null ? null : SampleSink.NONE);
        return result(last, sender, mac.airTimeS(), air == null ? null : own.heard());
    }

    Station newStation(Radio radio, Threading threading, Breaker breaker) {
        shown = threading.watch().sender();
        if (shown != null) {
            shown.show(learning);
        }
        Station fresh = new Station(settings.profile(), radio, threading, breaker)
                .keeping(new Conduct(manners, settings.profile(), drive, settings.key(), radio), /* last= */ true);
        station = fresh;
        return fresh;
    }

    /** Returns the chain for the station's run, and starts the learning. */
    Chain chain() {
        Consumer<OutgoingFrame> driver = chain::shape;
        if (learning != null) {
            learning.start(
                    calibration.plan(),
                    chain::use,
                    Objects.requireNonNull(station).radio.isRealTime());
            driver = driver.andThen(learning::shaped);
        }
        if (coupled != null) {
            coupled.start(Objects.requireNonNull(station));
        }
        return new Chain(() -> new OutgoingFrame(settings.profile()), chain::modulate, driver, this::count);
    }

    LinkSender newSender(DatagramSource source, @Nullable FeedbackSource feedback, long seed) {
        if (feedback != null && !hasLadders) {
            chain.use(settings.choices().drivePlan(calibration));
            hasLadders = true;
        }
        FeedbackSource watched = feedback == null ? null : (now, message) -> poll(feedback, now, message);
        LinkSender sender = new LinkSender(settings, chain::drives, source, watched, seed);
        if (learning != null) {
            sender.readExcerptsWith(learning);
        }
        return sender;
    }

    /** Measures now the drives that a link with feedback would otherwise measure as it starts. */
    void calibrate(DatagramSource source) {
        newSender(source, (now, message) -> 0, /* seed= */ 0);
    }

    private int poll(FeedbackSource feedback, long nowSamples, byte[] message) {
        int length = feedback.poll(nowSamples, message);
        if (shown != null && length > 0) {
            shown.fedBack(message, length);
        }
        return length;
    }

    Result result(Step last, LinkSender sender, double airTimeS, @Nullable ReceiveCounters repliesHeard) {
        if (coupled != null) {
            coupled.close();
        }
        learning().ifPresent(Learning::close);
        Map<String, Long> modes = new LinkedHashMap<>();
        Mode.ALL.stream()
                .filter(mode -> modeCounts[mode.index()] > 0)
                .forEach(mode -> modes.merge(mode.toString(), modeCounts[mode.index()], Long::sum));
        return new Result(
                last == Step.FINISHED,
                sender.feedbackBytes(),
                frames,
                probes,
                samples(),
                modes,
                emission,
                sender.reportedNoiseDb(),
                leftOut,
                overLimit,
                airTimeS,
                repliesHeard,
                learning().map(Learning::state),
                learning().map(Learning::course),
                learning().flatMap(Learning::observed),
                Optional.ofNullable(station).flatMap(Station::manners));
    }

    private void count(OutgoingFrame frame) {
        emission.add(frame.emission);
        if (frame.isProbe()) {
            probes++;
        } else {
            frames++;
            modeCounts[frame.plan.mode.index()]++;
        }
        if (shown != null) {
            shown.sent(frame, 1);
        }
        observer.accept(frame);
    }
}
