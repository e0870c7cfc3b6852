package lowcrest.link.adapt;

import java.util.List;
import lowcrest.coding.Code;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.modem.Mode;
import lowcrest.modem.drive.Drive;
import lowcrest.waveform.Profile;
import lowcrest.waveform.SoftCanceller;
import lowcrest.waveform.Waveform;
import org.jspecify.annotations.Nullable;

/** Finds a waveform's best modulation, code and clip level for a frame whose symbols all carry the same. */
final class UniformSearch {

    /** The next modulation needs at least this much more, so it is not tried once the forecast leaves it no hope. */
    private static final double MODULATION_STEP_DB = 3;

    /** The search for a code strides so many places at first, and then half as many, down to one. */
    private static final int FIRST_STRIDE = 4;

    private static final int[] DIRECTIONS = {-1, 1};

    private final List<Code> codes;
    private final McsCandidate trial = new McsCandidate();
    private final McsCandidate leader = new McsCandidate();
    private final boolean repeatsCanBeShort;
    private final float[] subcarrierSnr;
    private final float[] symbolSnr;

    UniformSearch(ModeChoices choices, Profile profile) {
        codes = choices.codes();
        repeatsCanBeShort = choices.isModulationFree();
        subcarrierSnr = new float[profile.subcarriers()];
        symbolSnr = new float[Waveform.maxSymbols(profile, 1)];
    }

    /**
     * Writes the candidate with the most expected bits a symbol, or withdraws it if there is none.
     *
     * @param waveform configured for the frame
     * @param lost a frame to be repeated with the same code and bytes, or null
     */
    void search(
            Candidate candidate,
            Waveform waveform,
            FrameForecast forecast,
            @Nullable SentFrame lost,
            McsCandidate best) {
        best.withdraw();
        boolean split = waveform.bandAt(0) < subcarrierSnr.length;
        for (int m = 0; m < candidate.models.size(); m++) {
            ErrorModel model = candidate.models.get(m);
            if (model.modulation.bits() > forecast.mostBits) {
                return;
            }
            waveform.useModulation(model.modulation);
            List<Drive> ladder = candidate.ladder(m, split);
            // The clip level that suits a channel is that for the level at which its frames begin to fail.
            double lowerDb = Math.max(1, forecast.doubtDb());
            double lowDb = climb(candidate, m, ladder, waveform, forecast, lowerDb);
            Drive drive = ladder.get(candidate.rungs[m]);
            double snrDb = effectiveSnrDb(candidate, model, drive, waveform, forecast, 0);
            double slope = Math.max(McsCandidate.LEAST_SLOPE, (snrDb - lowDb) / lowerDb);
            double marginDb = forecast.marginDb + candidate.offsetDb(model.modulation, false);
            trial.choose(
                    candidate, Mode.of(candidate.choice.kind(), model.modulation, codes.get(0)), drive, model, 0, 1);
            trial.slope = slope;
            leader.withdraw();
            int start = lost == null ? model.highestCodeAt(snrDb - marginDb) : lost.mcs.code;
            while (isTooSlow(start, forecast)) {
                start++;
            }
            offer(start, snrDb, marginDb, forecast, lost);
            for (int stride = FIRST_STRIDE; stride > 0 && lost == null; stride /= 2) {
                for (int step : DIRECTIONS) {
                    boolean better = true;
                    while (better) {
                        better = offer(leader.code + step * stride, snrDb, marginDb, forecast, null);
                    }
                }
            }
            candidate.neededSnrs[m] = Math.sqrt(candidate.neededSnrs[m] * Decibels.toPower(leader.neededDb));
            if (leader.value() > best.value()) {
                best.copy(leader);
            }
            double mostExcessDb =
                    lost == null ? snrDb - marginDb - model.threshold(0).snrDb() : leader.excessDb - marginDb;
            if (mostExcessDb < 0 && mostExcessDb < MODULATION_STEP_DB - 2 * forecast.doubtDb()) {
                return;
            }
        }
    }

    private boolean isTooSlow(int c, FrameForecast forecast) {
        return c < codes.size() - 1
                && trial.model.modulation.bits() * codes.get(c).rate() < forecast.leastBits;
    }

    /** Weighs the trial's modulation under the code at this place, if there is one. Returns whether it has become the leader. */
    private boolean offer(int c, double snrDb, double marginDb, FrameForecast forecast, @Nullable SentFrame lost) {
        if (c < 0 || c >= codes.size() || isTooSlow(c, forecast)) {
            return false;
        }
        ErrorModel model = trial.model;
        Code code = codes.get(c);
        double bits = model.modulation.bits() * code.rate();
        if (bits <= leader.value()) {
            return false;
        }
        Threshold threshold = model.threshold(c);
        double spreadDb = threshold.spreadDb();
        double neededDb = threshold.snrDb(lost == null ? forecast.bytes(bits) : lost.payloadBytes);
        double remainingDb = model.remainingDb(neededDb, lost == null ? 0 : lost.heldSnr);
        double excessDb = snrDb - remainingDb;
        double chance = forecast.chance(model, remainingDb, excessDb - marginDb, trial.slope, spreadDb);
        double worth;
        if (code.isRateless()) {
            worth = forecast.mendedWorth(chance, model, remainingDb, excessDb - marginDb, trial.slope, spreadDb);
        } else if (repeatsCanBeShort && lost == null) {
            worth = forecast.worth(chance, model, remainingDb, excessDb - marginDb, trial.slope, spreadDb);
        } else {
            worth = chance * (repeatsCanBeShort ? FrameForecast.reliability(chance) : 1);
        }
        if (leader.worth >= 0 && !(worth * bits > leader.value())) {
            return false;
        }
        leader.choose(
                trial.candidate, Mode.of(trial.mode.waveform(), model.modulation, code), trial.drive, model, c, bits);
        leader.expect(neededDb, excessDb, trial.slope, spreadDb, chance, worth);
        return true;
    }

    /** Moves the modulation's rung to the clip level with the highest effective SNR, and returns that. */
    private double climb(
            Candidate candidate, int m, List<Drive> ladder, Waveform waveform, FrameForecast forecast, double lowerDb) {
        ErrorModel model = candidate.models.get(m);
        int rung = Math.min(candidate.rungs[m], ladder.size() - 1);
        double bestDb = effectiveSnrDb(candidate, model, ladder.get(rung), waveform, forecast, lowerDb);
        for (int step = -1, first = rung; step <= 1 && rung == first; step += 2) {
            while (rung + step >= 0 && rung + step < ladder.size()) {
                double snrDb = effectiveSnrDb(candidate, model, ladder.get(rung + step), waveform, forecast, lowerDb);
                if (snrDb <= bestDb) {
                    break;
                }
                bestDb = snrDb;
                rung += step;
            }
        }
        candidate.rungs[m] = rung;
        return bestDb;
    }

    /** The transmitter's own distortion passes through the channel with the signal, so it adds after equalisation. */
    private double effectiveSnrDb(
            Candidate candidate,
            ErrorModel model,
            Drive drive,
            Waveform waveform,
            FrameForecast forecast,
            double lowerDb) {
        float gain = (float) forecast.tracked(Decibels.toPower(candidate.gainDb(drive) - lowerDb));
        Arithmetic.scale(forecast.peakSnr, 0, gain, subcarrierSnr, 0, subcarrierSnr.length);
        int count = waveform.predictSnr(subcarrierSnr, symbolSnr);
        float distortion = (float) (candidate.distortion(drive, candidate.neededSnrs[candidate.models.indexOf(model)])
                + forecast.phaseDistortion(model.modulation, gain));
        double linearDb = Decibels.ofPower(model.bits.effectiveSnr(symbolSnr, count, distortion));
        SoftCanceller canceller = waveform.canceller();
        if (canceller == null || !candidate.refined) {
            return linearDb;
        }
        double boundDb = Decibels.ofPower(model.bits.effectiveSnr(subcarrierSnr, subcarrierSnr.length, distortion));
        return linearDb + canceller.expectedShare(forecast.fresh || forecast.slow) * Math.max(0, boundDb - linearDb);
    }
}
