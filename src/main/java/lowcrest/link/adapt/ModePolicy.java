package lowcrest.link.adapt;

import java.util.List;
import lowcrest.coding.Code;
import lowcrest.coding.Loading;
import lowcrest.coding.Modulation;
import lowcrest.coding.bits.Crc32;
import lowcrest.dsp.Decibels;
import lowcrest.frame.LinkTiming;
import lowcrest.link.wire.Feedback;
import lowcrest.modem.FramePlan;
import lowcrest.modem.Framer;
import lowcrest.modem.IncrementCombiner;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.Rationale;
import lowcrest.modem.drive.Drives;
import lowcrest.waveform.Advice;
import lowcrest.waveform.Planner;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import org.jspecify.annotations.Nullable;

/**
 * Picks each frame's waveform, parameters, modulation, code and drive, for the most expected goodput. It knows the amplifier
 * through each drive's back-off and distortion, and the channel only through feedback.
 */
public final class ModePolicy {
    /** A plan is kept until the channel's shape has moved by this much, which estimation noise alone seldom does. */
    private static final double REPLAN_SHAPE_CHANGE = 0.01;

    /**
     * A cheap oscillator's phase noise, about 1° RMS, breaks 1024-QAM at any SNR, and also holds the measured SNR under this.
     * So only a higher one shows that the radios are steady enough.
     */
    private static final double STEADY_SNR_DB = 36;

    /** A frame is repeated whole, to be combined, unless new frames would deliver this much more, or it would be this long. */
    private static final double REPEAT_PREFERENCE = 1.03;

    private static final double LONGEST_REPEAT = 2.5;

    /** Where bursts hit more of the time than this, a loading's own blocks are lost too often. */
    private static final double MOST_BURSTS_LOADED = 0.03;

    private static final double USUAL_WANDER =
            new FramingPlanner(Profile.DEFAULT, PolicyTuning.USUAL).phaseWander(Framer.DEFAULT_TRAINING_SPACING);

    private final ModeChoices choices;
    private final PolicyTuning tuning;

    private final double sampleRateHz;
    private final Framer framer;
    private final List<Candidate> candidates;
    private final ChannelForecast channel;
    private final OutcomeLearner outcomes;
    private final FramingPlanner framing;
    private final UniformSearch uniform;
    private final IncrementPlanner increments;
    private final int blockSamples;
    private final int usualBlocks;
    private final LoadingSearch loaded;
    private final FrameForecast forecast;
    private final Advice advice;
    private final float[] flat;
    private final float[] plannedSnr;
    private final McsCandidate mcs = new McsCandidate();
    private final McsCandidate best = new McsCandidate();
    private final McsCandidate repeat = new McsCandidate();
    private final int[] bestLevels = new int[Loading.MAX_GROUPS];
    private int bestGroups = 1;
    private double reportedSnrDb = Double.NaN;
    private double dopplerHz;
    private int guesses;

    /** Of the last frame; the best guess at the length of one that is sized in bytes. */
    private int lastBlocks;

    public ModePolicy(Profile profile, ModeChoices choices, boolean backoffCosts, Framer framer) {
        this.framer = framer;
        this.choices = choices;
        tuning = choices.tuning();
        sampleRateHz = profile.sampleRateHz();
        List<ErrorModel> models = choices.modulations().stream()
                .map(modulation -> new ErrorModel(modulation, choices.codes()))
                .toList();
        candidates = choices.waveforms().stream()
                .map(choice -> new Candidate(choice, models, choices.refines(), tuning))
                .toList();
        channel = new ChannelForecast(profile.subcarriers(), tuning);

        uniform = new UniformSearch(choices, profile);

        loaded = new LoadingSearch(choices, profile);
        forecast = new FrameForecast(profile.subcarriers(), tuning);
        increments = new IncrementPlanner(profile, framer, tuning);
        outcomes = new OutcomeLearner(channel, forecast.bursts, increments, backoffCosts, tuning);
        framing = new FramingPlanner(profile, tuning);
        usualBlocks = LinkTiming.usualBlocks(profile);
        blockSamples = profile.blockSamples();
        advice = new Advice(profile.subcarriers());
        flat = profile.flatSnr();
        plannedSnr = new float[profile.subcarriers()];
        forecast.mostBits = mostBits();
    }

    /** Chooses from these drives from now on. Call it before the first frame. */
    public void use(Drives drives) {
        candidates.forEach(candidate -> candidate.use(drives));
    }

    public boolean hasCsi() {
        return channel.latest() >= 0;
    }

    /**
     * Whether a frame may be planned on a guess, before any feedback. What a bold guess gets through is kept, and increments make up the
     * rest, so it may for as many frames as a receiver holds.
     */
    public boolean mayGuess() {
        return !hasCsi()
                && guesses < IncrementCombiner.PAYLOADS
                && choices.isModulationFree()
                && choices.codes().size() > 1
                && choices.codes().get(0).isRateless();
    }

    /** Takes a feedback message made after {@code frame}. */
    public void learnChannel(Feedback fedBack, SentFrame frame) {
        framing.learn(fedBack.dynamics, frame.endSample - frame.startSample);
        dopplerHz = fedBack.dynamics.dopplerHz;
        channel.learnMotion(2 * Math.PI * dopplerHz / sampleRateHz);
        forecast.bursts.learn(fedBack.dynamics, sampleRateHz);
        outcomes.learnChannel(fedBack, frame);
        reportedSnrDb = Decibels.ofPower(fedBack.channel.meanGain() / fedBack.channel.meanNoise());
        forecast.mostBits = mostBits();
        advice.set(fedBack.advice.bytes, 0, fedBack.advice.length);
    }

    private int mostBits() {
        int listedBits =
                choices.modulations().get(choices.modulations().size() - 1).bits();
        return choices.isModulationFree()
                ? Math.min(listedBits, reportedSnrDb > STEADY_SNR_DB ? Modulation.MAX_BITS : Modulation.QAM256.bits())
                : Modulation.MAX_BITS;
    }

    public OutcomeLearner outcomes() {
        return outcomes;
    }

    /**
     * Chooses the mode, parameters and drive for a frame that starts at {@code nowSamples}, and its length and training spacing if its plan
     * has 0 for them.
     *
     * @param recordBytes the size of a datagram in the payload
     * @param lost the frame that last carried the first datagram, if it can be sent again as it was
     * @return whether it should be, whole or as an increment
     */
    public boolean choose(
            long nowSamples, int recordBytes, @Nullable SentFrame lost, OutgoingFrame frame, SentFrame record) {
        FramePlan plan = frame.plan;
        int askedSpacing = plan.trainingSpacing;
        channel.predict(nowSamples + (long) (plan.blocks > 0 ? plan.blocks : usualBlocks) * blockSamples, forecast);
        forecast.ageSamples = channel.ageSamples(nowSamples);
        forecast.slow = framing.isSlow();
        double gain = Decibels.toPower(candidates.get(0).usualGainDb());
        double meanSnr = forecast.meanPeakSnr * gain;
        if (plan.preamble == FramePlan.Preamble.LONG && meanSnr > FramingPlanner.WEAK_SNR) {
            // The latest report came from a fade that should be over by now.
            plan.preamble = FramePlan.Preamble.AS_NEEDED;
        }
        if (plan.blocks == 0) {
            plan.blocks = hasCsi()
                    ? framing.blocks(
                            forecast, forecast.longTermPeakSnr * gain, plan.preamble == FramePlan.Preamble.LONG)
                    : framing.guessedBlocks(guesses);
        }
        guesses += hasCsi() ? 0 : 1;

        int blocks = plan.bytes > 0 ? Math.max(1, lastBlocks) : plan.blocks;
        forecast.bursts.predict((double) blocks * blockSamples);
        framing.predict(blocks, meanSnr, forecast.bursts);
        forecast.marginDb = outcomes.marginDb() + outcomes.fadeMargin() * forecast.doubtDb();
        forecast.blocks = plan.blocks;
        forecast.allowance = increments.allowance(forecast.bursts);
        forecast.frameBytes = plan.bytes;
        if (forecast.fresh && channel.markIfMoved(REPLAN_SHAPE_CHANGE)) {
            System.arraycopy(forecast.peakSnr, 0, plannedSnr, 0, plannedSnr.length);
        }
        frame.rationale.clear();
        best.withdraw();
        repeat.withdraw();
        boolean rateless = choices.codes().get(0).isRateless();
        for (int n = 0; n < candidates.size(); n++) {
            weigh(candidates.get(n), askedSpacing, recordBytes, rateless ? null : lost, frame);
        }
        boolean repeats = lost != null && !rateless && repeat.goodput * REPEAT_PREFERENCE > best.goodput;
        McsCandidate chosen = repeats ? repeat : best;
        planParameters(chosen.candidate, plan);
        plan.mode = chosen.mode;
        plan.trainingSpacing = chosen.trainingSpacing;
        lastBlocks = chosen.blocks;
        plan.drive = chosen.drive;
        plan.loading.set(bestLevels, bestGroups);
        record.mcs.copy(chosen);
        record.planned = true;
        record.basis = channel.basis();
        record.forecastLevelDb = forecast.levelDb;
        record.rescueDb = outcomes.rescueDb();
        record.doubtDb = forecast.doubtDb();
        record.backoffDb = chosen.drive.backoffDb();
        record.offsetDb = chosen.candidate.offsetDb(chosen.model.modulation, chosen.mode.isLoaded());
        record.heldSnr = repeats && lost != null ? lost.heldSnr : 0;
        explain(chosen, repeats, record.offsetDb, frame.rationale);
        if (lost != null && rateless && increments.plan(lost, chosen, forecast, record.offsetDb, plan)) {
            frame.rationale.cause = Rationale.Cause.INCREMENT;
            return true;
        }
        return repeats;
    }

    private void weigh(
            Candidate candidate, int askedSpacing, int recordBytes, @Nullable SentFrame lost, OutgoingFrame frame) {
        Waveform waveform = planParameters(candidate, frame.plan);
        if (!waveform.hasPrefix()
                && forecast.bursts.meanCount(blockSamples) > tuning.get(Knob.MOST_BURSTS_OVERLAPPED)
                && !candidate.equals(candidates.get(0))) {
            return;
        }
        double goodput = 0;
        boolean tracked = candidate.refined && candidate.choice.kind().isMulticarrier();
        frame.plan.trainingSpacing = askedSpacing > 0 ? askedSpacing : framing.spacing(waveform, tracked);
        forecast.leastBits = leastBits(candidate, recordBytes, frame.plan);
        forecast.trackingError = framing.error(frame.plan.trainingSpacing, tracked);
        // The table of thresholds was measured with the wander of the usual spacing.
        forecast.phaseWander = Math.max(0, framing.phaseWander(frame.plan.trainingSpacing) - USUAL_WANDER);
        boolean loads = forecast.fresh
                && choices.mayLoad(candidate.choice)
                && (forecast.bursts.meanShare() < MOST_BURSTS_LOADED || !choices.isModulationFree());
        if (!loads || choices.isModulationFree()) {
            uniform.search(candidate, waveform, forecast, null, mcs);
            goodput = consider(frame.plan, recordBytes, 0, best);
        }
        if (loads) {
            loaded.search(candidate, waveform, forecast, mcs, frame.plan.loading);
            goodput = Math.max(goodput, consider(frame.plan, recordBytes, 0, best));
        }
        frame.rationale.goodputsBps[candidate.choice.kind().index()] = 8 * goodput * sampleRateHz;
        if (lost != null && (!loads || choices.isModulationFree())) {
            uniform.search(candidate, waveform, forecast, lost, mcs);
            consider(frame.plan, recordBytes, lost.payloadBytes, repeat);
        }
    }

    /**
     * Lays the frame out for the latest offer, so that its parameter blocks and the room left in its last block are charged. The
     * candidate replaces {@code leader} if it is better. Returns its goodput.
     */
    private double consider(FramePlan plan, int recordBytes, int repeatBytes, McsCandidate leader) {
        if (mcs.worth < 0) {
            return 0;
        }
        plan.mode = mcs.mode;
        int most = framer.capacityBytes(plan, Integer.MAX_VALUE);
        int bytes = repeatBytes;
        if (repeatBytes == 0) {
            int aim = plan.bytes > 0 ? plan.bytes : framer.capacityBytes(plan, plan.blocks) + recordBytes / 2;
            bytes = Math.max(1, Math.min(aim, most) / recordBytes) * recordBytes;
        }
        if (bytes > most && (repeatBytes > 0 || leader.goodput >= 0)) {
            return 0;
        }
        bytes = Math.min(bytes, most);
        int blocks = framer.blocksFor(plan, bytes);
        if (repeatBytes > 0 && plan.bytes == 0 && blocks > LONGEST_REPEAT * plan.blocks) {
            return 0;
        }
        int parameterBlocks = framer.sizedParameterBlocks();
        double readable = parameterBlocks == 0 ? 1 : forecast.bursts.survival((double) parameterBlocks * blockSamples);
        mcs.goodput = readable * mcs.worth * bytes / framer.sizedSamples();
        mcs.trainingSpacing = plan.trainingSpacing;
        mcs.blocks = blocks;
        if (mcs.goodput > leader.goodput) {
            leader.copy(mcs);
            if (mcs.mode.isLoaded()) {
                bestGroups = plan.loading.groups();
                for (int group = 0; group < bestGroups; group++) {
                    bestLevels[group] = plan.loading.level(group);
                }
            }
        }
        return mcs.goodput;
    }

    /** Datagrams are cut for half a bit a symbol, so no more than that is asked. */
    private double leastBits(Candidate candidate, int recordBytes, FramePlan plan) {
        plan.mode = Mode.of(candidate.choice.kind(), Modulation.BPSK, Code.NR);
        double share = (recordBytes + Crc32.BYTES + 1.0) / framer.capacityBytes(plan, Integer.MAX_VALUE);
        return plan.mode.bitsPerSymbol() * Math.min(1, share);
    }

    private Waveform planParameters(Candidate candidate, FramePlan plan) {
        Planner planner = candidate.choice.planner();
        plan.parameterBytes = forecast.fresh
                ? planner.plan(plannedSnr, advice, plan.parameters)
                : planner.plan(flat, plan.parameters);
        return framer.waveform(candidate.choice.kind(), plan.parameters, plan.parameterBytes);
    }

    private void explain(McsCandidate chosen, boolean repeats, double offsetDb, Rationale rationale) {
        rationale.cause = repeats
                ? Rationale.Cause.REPEAT
                : forecast.fresh
                        ? Rationale.Cause.FRESH
                        : hasCsi() ? Rationale.Cause.STALE : Rationale.Cause.NO_FEEDBACK;
        rationale.reportedSnrDb = reportedSnrDb;
        rationale.headroomDb = chosen.excessDb;
        rationale.doubtDb = forecast.doubtDb();
        rationale.marginDb = forecast.marginDb + offsetDb;
        rationale.chance = chosen.chance;
        rationale.dopplerHz = dopplerHz;
        rationale.burstShare = forecast.bursts.meanShare();
    }
}
