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

    private final List<Code> codes;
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
            double mostExcessDb = Double.NEGATIVE_INFINITY;
            for (int c = lost == null ? 0 : lost.mcs.code; c < codes.size(); c++) {
                double bits = model.modulation.bits() * codes.get(c).rate();
                Threshold threshold = model.threshold(c);
                double neededDb = threshold.snrDb(lost == null ? forecast.bytes(bits) : lost.payloadBytes);
                double remainingDb = model.remainingDb(neededDb, lost == null ? 0 : lost.heldSnr);
                double excessDb = snrDb - remainingDb;
                mostExcessDb = Math.max(mostExcessDb, excessDb - marginDb);
                if (bits > best.value()) {
                    double chance =
                            forecast.chance(model, remainingDb, excessDb - marginDb, slope, threshold.spreadDb());
                    double worth = repeatsCanBeShort && lost == null
                            ? forecast.worth(
                                    chance, model, remainingDb, excessDb - marginDb, slope, threshold.spreadDb())
                            : chance * (repeatsCanBeShort ? FrameForecast.reliability(chance) : 1);
                    if (worth * bits > best.value()) {
                        best.choose(
                                candidate,
                                Mode.of(candidate.choice.kind(), model.modulation, codes.get(c)),
                                drive,
                                model,
                                c,
                                bits);
                        best.expect(neededDb, excessDb, slope, threshold.spreadDb(), chance, worth);
                    }
                }
                if (lost != null) {
                    break;
                }
            }
            if (mostExcessDb < 0 && mostExcessDb < MODULATION_STEP_DB - 2 * forecast.doubtDb()) {
                return;
            }
        }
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
        float distortion = (float)
                (candidate.distortion(drive, model.usualSnr) + forecast.phaseDistortion(model.modulation, gain));
        double linearDb = Decibels.ofPower(model.bits.effectiveSnr(symbolSnr, count, distortion));
        SoftCanceller canceller = waveform.canceller();
        if (canceller == null || !candidate.refined) {
            return linearDb;
        }
        double boundDb = Decibels.ofPower(model.bits.effectiveSnr(subcarrierSnr, subcarrierSnr.length, distortion));
        return linearDb + canceller.expectedShare(forecast.fresh) * Math.max(0, boundDb - linearDb);
    }
}
