package lowcrest.link.adapt;

import java.util.List;
import lowcrest.coding.Loading;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.link.LinkSettings;
import lowcrest.link.wire.Feedback;
import lowcrest.modem.Framer;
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

    private final ModeChoices choices;
    private final int frameBytes;
    private final double sampleRateHz;
    private final Framer framer;
    private final List<Candidate> candidates;
    private final ChannelForecast forecast;
    private final OutcomeLearner hindsight;
    private final UniformSearch uniform;
    private final LoadingSearch loaded;
    private final FrameForecast outlook;
    private final Advice advice;
    private final float[] flat;
    private final float[] plannedSnr;
    private final McsCandidate offer;
    private final McsCandidate best;
    private final McsCandidate repeat;
    private final int[] bestLevels = new int[Loading.MAX_GROUPS];
    private int bestGroups = 1;
    private double reportedSnrDb;

    public ModePolicy(LinkSettings settings, Drives drives, Framer framer) {
        this.framer = framer;
        choices = settings.choices();
        frameBytes = settings.frameBytes();
        Profile profile = settings.profile();
        sampleRateHz = profile.sampleRateHz();
        List<ErrorModel> models = choices.modulations().stream()
                .map(modulation -> new ErrorModel(modulation, choices.codes()))
                .toList();
        candidates = choices.waveforms().stream()
                .map(choice -> new Candidate(choice, models, drives, choices.refines()))
                .toList();
        forecast = new ChannelForecast(profile.subcarriers());
        hindsight = new OutcomeLearner(forecast, drives.backoffCosts());
        uniform = new UniformSearch(choices, profile);
        loaded = new LoadingSearch(choices, profile);
        outlook = new FrameForecast(profile.subcarriers());
        advice = new Advice(profile.subcarriers());
        flat = profile.flatSnr();
        plannedSnr = new float[profile.subcarriers()];
        offer = newOffer();
        best = newOffer();
        repeat = newOffer();
    }

    private McsCandidate newOffer() {
        return new McsCandidate(candidates.get(0).ladder(0, true).get(0));
    }

    public boolean hasReport() {
        return forecast.latest() >= 0;
    }

    /** Takes a report made after {@code frame}. */
    public void learnChannel(Feedback report, SentFrame frame) {
        hindsight.learnChannel(report.channel, frame);
        reportedSnrDb = Decibels.ofPower(report.channel.meanGain() / report.channel.meanNoise());
        boolean steady = reportedSnrDb > STEADY_SNR_DB;
        int listedBits =
                choices.modulations().get(choices.modulations().size() - 1).bits();
        outlook.mostBits = choices.isModulationFree()
                ? Math.min(listedBits, steady ? Modulation.MAX_BITS : Modulation.QAM256.bits())
                : Modulation.MAX_BITS;
        advice.set(report.advice.bytes, 0, report.advice.length);
    }

    public OutcomeLearner hindsight() {
        return hindsight;
    }

    /**
     * Sets the mode, parameters and drive of a frame of about so many payload blocks, which will end near {@code endSample}.
     *
     * @param recordBytes the size of a datagram in the payload
     * @param lost the frame that last carried the first datagram, if it can be sent again as it was
     * @return whether it should be
     */
    public boolean choose(
            long endSample,
            int blocks,
            int recordBytes,
            @Nullable SentFrame lost,
            OutgoingFrame frame,
            SentFrame record) {
        forecast.predict(endSample, outlook);
        outlook.marginDb = hindsight.marginDb();
        outlook.blocks = blocks;
        outlook.frameBytes = frameBytes;
        if (outlook.fresh && forecast.markIfMoved(REPLAN_SHAPE_CHANGE)) {
            System.arraycopy(outlook.peakSnr, 0, plannedSnr, 0, plannedSnr.length);
        }
        frame.rationale.clear();
        best.withdraw();
        repeat.withdraw();
        for (int n = 0; n < candidates.size(); n++) {
            weigh(candidates.get(n), recordBytes, lost, frame);
        }
        boolean repeats = lost != null && repeat.goodput * REPEAT_PREFERENCE > best.goodput;
        McsCandidate chosen = repeats ? repeat : best;
        plan(chosen.candidate, frame);
        frame.mode = chosen.mode;
        frame.drive = chosen.drive;
        frame.namesClipping = choices.refines();
        frame.loading.set(bestLevels, bestGroups);
        record.offer.copy(chosen);
        record.basis = forecast.latest();
        record.forecastLevelDb = outlook.levelDb;
        record.doubtDb = outlook.doubtDb();
        record.backoffDb = chosen.drive.backoffDb();
        record.offsetDb = chosen.candidate.offsetDb(chosen.model.modulation, chosen.mode.isLoaded());
        record.heldSnr = repeats && lost != null ? lost.heldSnr : 0;
        explain(chosen, repeats, record.offsetDb, frame.rationale);
        return repeats;
    }

    private void weigh(Candidate candidate, int recordBytes, @Nullable SentFrame lost, OutgoingFrame frame) {
        Waveform waveform = plan(candidate, frame);
        double goodput = 0;
        boolean loads = outlook.fresh && choices.mayLoad(candidate.choice);
        if (!loads || choices.isModulationFree()) {
            uniform.search(candidate, waveform, outlook, null, offer);
            goodput = consider(frame, recordBytes, 0, best);
        }
        if (loads) {
            loaded.search(candidate, waveform, outlook, offer, frame.loading);
            goodput = Math.max(goodput, consider(frame, recordBytes, 0, best));
        }
        frame.rationale.goodputsBps[candidate.choice.kind().index()] = 8 * goodput * sampleRateHz;
        if (lost != null && (!loads || choices.isModulationFree())) {
            uniform.search(candidate, waveform, outlook, lost, offer);
            consider(frame, recordBytes, lost.payloadBytes, repeat);
        }
    }

    /**
     * Lays the frame out for the latest offer, so that its parameter blocks and the room left in its last block are charged. The
     * offer replaces {@code leader} if it is better. Returns its goodput.
     */
    private double consider(OutgoingFrame frame, int recordBytes, int repeatBytes, McsCandidate leader) {
        if (offer.worth < 0) {
            return 0;
        }
        frame.mode = offer.mode;
        int most = framer.capacityBytes(frame, Integer.MAX_VALUE);
        int bytes = repeatBytes;
        if (repeatBytes == 0) {
            int aim = frameBytes > 0 ? frameBytes : framer.capacityBytes(frame, outlook.blocks) + recordBytes / 2;
            bytes = Math.max(1, Math.min(aim, most) / recordBytes) * recordBytes;
        }
        if (bytes > most && (repeatBytes > 0 || leader.goodput >= 0)) {
            return 0;
        }
        frame.header.payloadBytes = Math.min(bytes, most);
        framer.seal(frame);
        if (repeatBytes > 0 && frameBytes == 0 && frame.header.payloadBlocks > LONGEST_REPEAT * outlook.blocks) {
            return 0;
        }
        offer.goodput = offer.worth * frame.header.payloadBytes / frame.sampleCount();
        if (offer.goodput > leader.goodput) {
            leader.copy(offer);
            if (offer.mode.isLoaded()) {
                bestGroups = frame.loading.groups();
                for (int group = 0; group < bestGroups; group++) {
                    bestLevels[group] = frame.loading.level(group);
                }
            }
        }
        return offer.goodput;
    }

    private Waveform plan(Candidate candidate, OutgoingFrame frame) {
        Planner planner = candidate.choice.planner();
        frame.header.parameterBytes = outlook.fresh
                ? planner.plan(plannedSnr, advice, frame.parameters)
                : planner.plan(flat, frame.parameters);
        return framer.waveform(candidate.choice.kind(), frame.parameters, frame.header.parameterBytes);
    }

    private void explain(McsCandidate chosen, boolean repeats, double offsetDb, Rationale rationale) {
        rationale.cause =
                repeats ? Rationale.Cause.REPEAT : outlook.fresh ? Rationale.Cause.FRESH : Rationale.Cause.STALE;
        rationale.reportedSnrDb = reportedSnrDb;
        rationale.headroomDb = chosen.excessDb;
        rationale.doubtDb = outlook.doubtDb();
        rationale.marginDb = outlook.marginDb + offsetDb;
        rationale.chance = chosen.chance;
    }
}
