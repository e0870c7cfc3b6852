package lowcrest.station.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import lowcrest.amplifier.drive.UnreachableLimit;
import lowcrest.amplifier.learn.AmplifierLearner;
import lowcrest.amplifier.learn.ExcerptTransform;
import lowcrest.amplifier.learn.LearningGoal;
import lowcrest.amplifier.learn.LearntAmplifier;
import lowcrest.amplifier.learn.UnknownAmplifier;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.fault.Log;
import lowcrest.frame.LinkTiming;
import lowcrest.link.ExcerptReader;
import lowcrest.link.wire.ExcerptMessage;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.drive.DrivePlan;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.Niceness;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * Learns the amplifier of a sending node. It asks for excerpts, matches them with the drive that it has kept, and puts each better model
 * in force between two frames. On a real-time radio the work has a thread of its own. On sample time the link's thread does it, so that
 * one seed gives one result.
 */
public final class Learning implements ExcerptReader, AutoCloseable {
    /**
     * What has been learnt so far.
     *
     * @param timeS on the sender's clock
     * @param excerpts how many have been used
     */
    public record State(double timeS, LearntAmplifier model, long excerpts, boolean settled) {
        /** Whether the model rests on anything that was heard in this run. */
        public boolean hasLearnt() {
            return excerpts > 0;
        }

        /** The hardest drive that is safe for now. */
        public double capDbfs() {
            return 2 * Decibels.ofPower(model.cap());
        }
    }

    private static final Logger LOG = Log.of(Learning.class);

    /** The time between two models while the drive climbs, once it has settled, and at most while nothing is heard. */
    private static final double CLIMBING_STEP_S = 0.05;

    private static final double SETTLED_STEP_S = 0.1;
    private static final double LONGEST_STEP_S = 2;

    /** Excerpts a second while it climbs; and once settled, by their bits, which tell of their SNR. */
    private static final double CLIMBING_RATE = 400;

    private static final double[] SETTLED_RATES = {0, 0, 300, 300, 200, 90};

    /** With these it knows enough for each step to wait for more evidence, and not for the next burst. */
    private static final int EAGER_EXCERPTS = 150;

    /** A learner that has fallen behind by so many excerpts gets no more. */
    private static final int MOST_WAITING = 128;

    /** The drives are measured again once the cap or the margin has moved by this much, since the clip levels then rank differently. */
    private static final double CAP_MOVE_DB = 1.5;

    private static final double MARGIN_MOVE_DB = 4;
    private static final double LEAST_MEASURING_GAP_S = 0.3;

    /** The hardest clipping is remembered for so long. */
    private static final double CLIP_MEMORY_S = 1;

    /** A late model costs a little power, but a late sample breaks a frame. So the learner gives way to the other threads. */
    private static final int NICE = 10;

    private record Heard(KeptDrives.Kept frame, int excerpt, Samples bins) {}

    private final Profile profile;
    private final DriveSettings asked;
    private final AmplifierLearner learner;
    private final KeptDrives kept;
    private final ExcerptMessage message = new ExcerptMessage();
    private final BlockingQueue<Heard> waiting = new ArrayBlockingQueue<>(MOST_WAITING);
    private final LearningCourse course;
    private volatile State state;
    private volatile @Nullable MeasuredNeighbours neighbours;

    // These belong to the link's thread.
    private long askAt;
    private long steppedAt;
    private long heardAt;
    private CompletableFuture<?> step = CompletableFuture.completedFuture(null);
    private Executor worker = Runnable::run;

    // These belong to the thread that makes the steps.
    private @Nullable DrivePlan plan;
    private Consumer<DrivePlan> chain = unused -> {};
    private State measured;
    private double hardestClipDb = Double.NaN;
    private double hardestClipAtS;

    /** @param asked its amplifier is an {@link UnknownAmplifier} */
    public Learning(Profile profile, DriveSettings asked) {
        this.profile = profile;
        this.asked = asked;
        kept = new KeptDrives(profile);
        course = new LearningCourse(profile);
        learner = new AmplifierLearner(new LearningGoal(
                asked.target().db(),
                profile.oversample(),
                asked.converter(),
                model -> asked.withAmplifier(model).predistorter(profile)));
        ((UnknownAmplifier) asked.amplifier()).saved().ifPresent(learner::startFrom);
        state = new State(0, learner.step(0), 0, false);
        measured = state;
    }

    /** Returns settings that can be sent with: these, or for an amplifier that is to be learnt, its first and lowest drive. */
    public static DriveSettings firstDrive(Profile profile, DriveSettings asked) {
        return asked.amplifier() instanceof UnknownAmplifier ? new Learning(profile, asked).drive() : asked;
    }

    /** The settings with the latest model. Any thread may ask, as for the state. */
    public DriveSettings drive() {
        return asked.withAmplifier(state.model);
    }

    public State state() {
        return state;
    }

    public LearningCourse course() {
        return course;
    }

    /** From now on it also learns from a local receiver, whose samples go to what this returns, and holds the limit on what that measures. */
    public OwnFrames observe() {
        MeasuredNeighbours fresh =
                new MeasuredNeighbours(profile, asked.target().db());
        neighbours = fresh;
        return new OwnFrames(profile, this, kept, fresh);
    }

    /** What the local receiver has measured, if there is one. Any thread may ask. */
    public Optional<Observed> observed() {
        return Optional.ofNullable(neighbours).map(MeasuredNeighbours::summary);
    }

    /**
     * Begins with the plan in force.
     *
     * @param use puts a later one in force, from any thread
     */
    public void start(DrivePlan first, Consumer<DrivePlan> use, boolean realTime) {
        plan = first;
        chain = use;
        if (realTime) {
            worker = Executors.newSingleThreadExecutor(work -> {
                Thread thread = new Thread(work, "lowcrest-learner");
                thread.setDaemon(true);
                return thread;
            });
            worker.execute(() -> Niceness.setForThisThread(NICE));
        }
    }

    /** Borrows each frame once it has been shaped. */
    public void shaped(OutgoingFrame frame) {
        course.add(frame);
        if (frame.header.wantsExcerpts) {
            kept.keep(frame);
        }
    }

    @Override
    public boolean wants(long nowSamples, int excerpts) {

        if (nowSamples < askAt) {
            return false;
        }
        long gap = LinkTiming.samples(
                profile,
                excerpts
                        / (state.settled
                                ? SETTLED_RATES[Math.max(ExcerptMessage.LEAST_BITS, message.bits)]
                                : CLIMBING_RATE));
        askAt = Math.max(askAt + gap, nowSamples);
        return true;
    }

    @Override
    public void take(byte[] bytes, int length) {
        Samples bins = new Samples(ExcerptTransform.BINS);
        if (message.decode(bytes, length, bins)) {
            kept.find(message.linkId, message.frameNumber).ifPresent(frame -> hear(frame, message.number, bins));
        }
    }

    /** Takes the bins of one excerpt, and keeps them. Any thread may call it. */
    void hear(KeptDrives.Kept frame, int excerpt, Samples bins) {
        if (excerpt < frame.excerpts()) {
            waiting.offer(new Heard(frame, excerpt, bins));
        }
    }

    /** While nothing is heard the steps only let the doubt grow, which it does ever more slowly. A failure of the last step is thrown here. */
    @Override
    public void passed(long nowSamples) {
        heardAt = waiting.isEmpty() ? heardAt : nowSamples;
        long gap = Math.max(
                LinkTiming.samples(profile, state.settled ? SETTLED_STEP_S : CLIMBING_STEP_S),
                Math.min((nowSamples - heardAt) / 4, profile.samples(LONGEST_STEP_S)));
        if (nowSamples - steppedAt >= gap && step.isDone()) {
            step.join();
            steppedAt = nowSamples;
            step = CompletableFuture.runAsync(() -> step(nowSamples / profile.sampleRateHz()), worker);
        }
    }

    @Override
    public boolean isEager() {
        return !state.settled && state.excerpts < EAGER_EXCERPTS;
    }

    @Override
    public void close() {
        if (worker instanceof ExecutorService thread) {
            thread.shutdown();
        }
    }

    private void step(double timeS) {
        List<Heard> batch = new ArrayList<>();
        waiting.drainTo(batch);
        for (Heard heard : batch) {
            learner.hear(heard.frame.drive(), kept.start(heard.excerpt), heard.bins);
            if (!(heard.frame.clipDb() > hardestClipDb) || timeS - hardestClipAtS > CLIP_MEMORY_S) {
                hardestClipDb = heard.frame.clipDb();
                hardestClipAtS = timeS;
                learner.expectClipping(hardestClipDb);
            }
        }
        MeasuredNeighbours observer = neighbours;
        if (observer != null) {
            learner.noteExcess(observer.excess(timeS));
        }
        LearntAmplifier model = learner.step(timeS - state.timeS);
        State next = new State(timeS, model, learner.excerpts(), !learner.isClimbing());
        LOG.debug(
                "learnt from {} excerpts: the drive's cap is {}, with a margin of {} dB",
                next.excerpts,
                (float) model.cap(),
                (float) model.marginDb());
        plan = nextPlan(Objects.requireNonNull(plan), next);
        state = next;
        course.add(next);
        chain.accept(plan);
    }

    private DrivePlan nextPlan(DrivePlan last, State next) {
        DriveSettings settings = asked.withAmplifier(next.model);
        double capMoveDb = 2 * Decibels.ofPower(next.model.cap() / measured.model.cap());
        boolean moved = (asked.converter().bits() > 0 && Math.abs(capMoveDb) > CAP_MOVE_DB)
                || (last.backoffCosts()
                        && Math.abs(next.model.marginDb() - measured.model.marginDb()) > MARGIN_MOVE_DB);
        if (!moved
                || (capMoveDb > -CAP_MOVE_DB
                        && next.timeS - measured.timeS < LinkTiming.stretchedS(profile, LEAST_MEASURING_GAP_S))) {
            return last.retuned(settings);
        }
        if (capMoveDb > 0) {
            chain.accept(last.retuned(settings)); // measuring takes long, and a higher cap only helps the old drives
        }
        measured = next;
        try {
            return last.remeasured(settings);
        } catch (UnreachableLimit beyondMargin) {
            // Each frame is still held to the limit itself.
            LOG.debug("the drives stay as they were measured", beyondMargin);
            return last.retuned(settings);
        }
    }
}
