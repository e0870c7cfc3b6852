package lowcrest.link.adapt;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.coding.Code;
import lowcrest.coding.Loading;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.modem.Mode;
import lowcrest.modem.drive.Drive;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.loading.SubcarrierLoader;

/**
 * Finds a waveform's best loading, code and clip level. The loader gives every group just the SNR that the code needs with its
 * modulation, so what is left of the power is the headroom of all alike, and each of its steps is a candidate.
 */
final class LoadingSearch {
    /** More groups cost more in the frame's parameters than they gain. */
    private static final int MOST_GROUPS = 32;

    /** The header uses the whole band, so power heaped on a few groups cannot take a frame far below BPSK's SNR. */
    private static final double LEAST_BITS = 0.35;

    private static final double LEAST_CHANCE = 0.4;

    /** What rounding the powers to their levels costs. */
    private static final double ROUNDING_DB = 0.1;

    /** The search starts where a frame is this many deviations from failing, and ends as far beyond. */
    private static final double DECIDED = 3;

    /** The loader's own steps are fine, so only one rate of NR in so many is tried. */
    private static final int RATE_STRIDE = 10;

    /** Under this rate, a loading does better to leave subcarriers out. */
    private static final double LEAST_RATE = 0.33;

    /** NR's thresholds are for data on the most reliable bits, and a loading mixes them. */
    private static final double MIXING_DB = 0.15;

    private final List<Code> codes;
    private final boolean modulationFree;
    private final List<SubcarrierLoader> loaders;
    private final ErrorModel qpsk;
    private final float[] subcarrierSnr;
    private final float[] symbolSnr;

    LoadingSearch(ModeChoices choices, Profile profile) {
        List<Code> all = choices.codes();
        int stride = all.get(0).isRateless() ? RATE_STRIDE : 1;
        int first = stride == 1
                ? 0
                : (int) all.stream()
                        .limit(all.size() - 1L)
                        .filter(code -> code.rate() < LEAST_RATE)
                        .count();
        codes = IntStream.iterate(first, c -> c < all.size(), c -> c + stride)
                .mapToObj(all::get)
                .toList();
        modulationFree = choices.isModulationFree();
        qpsk = new ErrorModel(Modulation.QPSK, codes);
        subcarrierSnr = new float[profile.subcarriers()];
        symbolSnr = new float[Waveform.maxSymbols(profile, 1)];
        loaders = codes.stream()
                .map(code -> new SubcarrierLoader(
                        profile.subcarriers(),
                        MOST_GROUPS,
                        code.isIterative() ? 1.5 : 4,
                        bits -> relativeNeed(bits, code)))
                .toList();
    }

    /** Writes the candidate with the most expected bits a symbol, and its loading; {@code waveform} is configured for the frame. */
    void search(Candidate candidate, Waveform waveform, FrameForecast forecast, McsCandidate best, Loading loading) {
        best.withdraw();
        // Loaded symbols are of all sizes, so their peaks are those of a dense constellation.
        int m = 0;
        while (m < candidate.models.size() - 1
                && candidate.models.get(m).modulation.bits() < Modulation.QAM64.bits()) {
            m++;
        }
        Modulation modulation = candidate.models.get(m).modulation;
        Drive drive = roomiest(candidate, candidate.ladder(m, waveform.bandAt(0) < subcarrierSnr.length), forecast);
        double gain = forecast.tracked(Decibels.toPower(candidate.gainDb(drive)));
        Arithmetic.scale(forecast.eachPeakSnr, 0, (float) gain, subcarrierSnr, 0, subcarrierSnr.length);
        waveform.predictSnr(subcarrierSnr, symbolSnr);
        // A loading has each subcarrier near its limit, where decisions are poor.
        double distortion = distortion(candidate, drive, forecast) + forecast.phaseDistortion(Modulation.QAM1024, gain);
        double slope = slope(distortion);
        double marginDb = forecast.marginDb + candidate.offsetDb(modulation, true);
        for (int c = codes.size() - 1; c >= 0; c--) {
            SubcarrierLoader loader = start(c, waveform, forecast, gain, distortion);
            Threshold threshold = qpsk.threshold(c);
            double rate = codes.get(c).rate();
            boolean rateless = codes.get(c).isRateless();
            double reachDb = DECIDED * (threshold.spreadDb() + forecast.doubtDb());
            double sureSnr = Decibels.toPower(threshold.snrDb() + marginDb + reachDb);
            while (loader.step()) {
                double bits = loader.bitsPerSymbol() * rate;
                boolean last = !loader.hasStep();
                if (modulationFree
                        ? !last && (bits <= Math.max(LEAST_BITS, best.value()) || loader.nextQpskSnr() > sureSnr)
                        : loader.bitsPerSymbol() < modulation.bits()) {
                    continue;
                }
                double neededDb = threshold.snrDb(forecast.bytes(bits)) + (rateless ? MIXING_DB : 0);
                double excessDb = Decibels.ofPower(loader.qpskSnr()) - ROUNDING_DB - neededDb;
                double chance = forecast.chance(qpsk, neededDb, excessDb - marginDb, slope, threshold.spreadDb());
                double worth = rateless
                        ? forecast.mendedWorth(chance, qpsk, neededDb, excessDb - marginDb, slope, threshold.spreadDb())
                        : modulationFree
                                ? forecast.worth(
                                        chance, qpsk, neededDb, excessDb - marginDb, slope, threshold.spreadDb())
                                : chance;
                if (worth * bits > best.value()
                        && (!modulationFree || (bits >= LEAST_BITS && chance >= LEAST_CHANCE))) {
                    best.choose(
                            candidate,
                            Mode.of(candidate.choice.kind(), modulation, codes.get(c))
                                    .loaded(),
                            drive,
                            qpsk,
                            c,
                            bits);
                    best.expect(neededDb, excessDb, slope, threshold.spreadDb(), chance, worth);
                }
                if (last || !modulationFree || chance < LEAST_CHANCE) {
                    break;
                }
            }
        }
        if (best.worth >= 0) {
            start(best.code, waveform, forecast, gain, distortion)
                    .load(best.bitsPerSymbol / codes.get(best.code).rate() - 1e-6, loading);
        }
    }

    private SubcarrierLoader start(
            int code, Waveform waveform, FrameForecast forecast, double gain, double distortion) {
        SubcarrierLoader loader = loaders.get(code);
        loader.limitBits(forecast.mostBits);
        loader.keepEqualsTogether(waveform.canceller() != null);
        loader.start(symbolSnr, gain * forecast.eachVariance, distortion);
        return loader;
    }

    /** A loading comes close to the channel's capacity, Σ log(1 + SNR), so it takes the clip level that leaves the most. */
    private static Drive roomiest(Candidate candidate, List<Drive> ladder, FrameForecast forecast) {
        Drive best = ladder.get(0);
        double most = 0;
        int stride = forecast.eachPeakSnr.length / MOST_GROUPS;
        for (int rung = 0; rung < ladder.size(); rung++) {
            Drive drive = ladder.get(rung);
            double gain = Decibels.toPower(candidate.gainDb(drive));
            double distortion = distortion(candidate, drive, forecast);
            double product = 1;
            for (int k = stride / 2; k < forecast.eachPeakSnr.length; k += stride) {
                double snr = gain * forecast.eachPeakSnr[k];
                product *= 1 + snr / (1 + distortion * snr);
            }
            if (product > most) {
                most = product;
                best = drive;
            }
        }
        return best;
    }

    /** A loading needs about as much SNR as there is. */
    private static double distortion(Candidate candidate, Drive drive, FrameForecast forecast) {
        return candidate.distortion(drive, Decibels.toPower(forecast.levelDb + candidate.gainDb(drive)));
    }

    /** The share of the symbols' noise that is the channel's, and not the transmitter's own. */
    private double slope(double distortion) {
        double sum = 0;
        for (int k = 0; k < subcarrierSnr.length; k++) {
            sum += 1 / (1 + distortion * symbolSnr[k]);
        }
        return Math.max(McsCandidate.LEAST_SLOPE, sum / subcarrierSnr.length);
    }

    /** The SNR that so many bits need, over what two do. */
    private static double relativeNeed(int bits, Code code) {
        return Stream.of(Modulation.values())
                .filter(modulation -> modulation.bits() == bits)
                .mapToDouble(modulation ->
                        Decibels.toPower(Threshold.of(modulation, code).snrDb()
                                - Threshold.of(Modulation.QPSK, code).snrDb()))
                .sum();
    }
}
