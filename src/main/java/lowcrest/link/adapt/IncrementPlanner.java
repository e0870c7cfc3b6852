package lowcrest.link.adapt;

import lowcrest.coding.bits.Crc32;
import lowcrest.modem.FramePlan;
import lowcrest.modem.Framer;
import lowcrest.modem.IncrementCombiner;
import lowcrest.modem.Sendings;
import lowcrest.waveform.Profile;

/** Sizes an increment: the information that a failed frame lacks and an allowance, at what each bit is now expected to bring. */
final class IncrementPlanner {
    /**
     * The allowance is a share of the data bits. Soft bits that are surer than they should be hide some of a frame's lack, so it rises by
     * a step for each increment that fails, and falls slowly with those that do not.
     */
    private static final double MOST_ALLOWANCE = 0.4;

    private static final double ALLOWANCE_STEP = 0.03;

    /** Behind a long preamble the receiver knows its SNR only roughly. */
    private static final double FAINT_MARGIN_DB = 0.3;

    /** An increment that would take so many times the blocks of a new frame is not sent. */
    private static final double LONGEST = 2.5;

    private final Framer framer;
    private final int maxBits;
    private final PolicyTuning tuning;
    private double allowance;

    IncrementPlanner(Profile profile, Framer framer, PolicyTuning tuning) {
        this.tuning = tuning;
        allowance = tuning.get(Knob.LEAST_ALLOWANCE);
        this.framer = framer;
        maxBits = IncrementCombiner.maxBits(profile);
    }

    double allowance(BurstForecast bursts) {
        return allowance + tuning.get(Knob.BURST_ALLOWANCE) * bursts.meanShare();
    }

    /** Takes the fate of an increment that was heard. */
    void learn(boolean failed) {
        allowance = Math.max(
                tuning.get(Knob.LEAST_ALLOWANCE),
                Math.min(
                        MOST_ALLOWANCE,
                        allowance + ALLOWANCE_STEP * ((failed ? 1 : 0) - tuning.get(Knob.FAILING_SHARE))));
    }

    /** Turns the plan of a new frame into that of an increment in the same mode, unless that would be too long. Returns whether it did. */
    boolean plan(SentFrame lost, McsCandidate mcs, FrameForecast forecast, double offsetDb, FramePlan plan) {
        // A payload's last sending is twice as cautious.
        double caution = lost.sendings.count + 1 == Sendings.MOST ? 2 : 1;
        boolean faint = plan.preamble == FramePlan.Preamble.LONG;
        // At the lowest rate every first sending may fail, and the margin then grows without saying by how much they
        // did.
        double marginDb = faint ? Math.min(FAINT_MARGIN_DB, forecast.marginDb) : forecast.marginDb;
        double snrDb = mcs.neededDb
                + mcs.excessDb
                - marginDb
                - offsetDb
                - tuning.get(Knob.UNREFINED_DB)
                - caution * tuning.get(Knob.INCREMENT_DEVIATIONS) * mcs.slope * forecast.doubtDb();
        double eachBit = mcs.model.information(snrDb) * (1 - caution * Math.min(0.3, forecast.bursts.meanShare()));
        double bits = Byte.SIZE
                * (lost.payloadBytes + Crc32.BYTES)
                * (lost.lack + caution * (allowance(forecast.bursts) + (faint ? tuning.get(Knob.FAINT_ALLOWANCE) : 0)))
                / eachBit;
        int longest = plan.bytes > 0 ? Integer.MAX_VALUE : (int) (LONGEST * plan.blocks);
        int room = plan.mode.code().codedBits(framer.capacityBytes(plan, longest));
        if (!(bits <= Math.min(room, maxBits - lost.sendings.bits))) {
            return false;
        }
        plan.earlier.copy(lost.sendings);
        plan.incrementBits = (int) Math.ceil(bits);
        return true;
    }
}
