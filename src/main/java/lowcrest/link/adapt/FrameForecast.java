package lowcrest.link.adapt;

import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;

/** What the sender expects for one frame: the channel, how sure that is, and the frame's size. It is reused. */
final class FrameForecast {
    /** A failed frame within this of decoding needs only a short repeat, which saves about the share of air time below. */
    private static final double NEAR_MISS_DB = 2.5;

    private static final double NEAR_MISS_WORTH = 0.25;
    /** A first sending is marked down if its chance is under this. */
    private static final double USUAL_CHANCE = 0.72;

    /** A frame that fails is counted by the share that it holds of the information needed, in steps that end at these. */
    private static final double[] HELD_SHARES = {0.93, 0.82, 0.65, 0.4};

    /** An increment costs the blocks of a preamble, besides its allowance and its waste. */
    private static final double INCREMENT_BLOCKS = 8;

    /** The share of the phase's wander that is left with sure decisions. */
    private static final double LEAST_WANDER = 0.05;

    private static final double NEPERS_PER_DB = Math.log(10) / 20;

    /** Each subcarrier's SNR with no back-off, for a frame that treats them alike. */
    final float[] peakSnr;

    /** Where each is heading, for a loading, and the variance of their square roots. Only a fresh forecast has them. */
    final float[] eachPeakSnr;

    double eachVariance;
    boolean fresh;

    /** Whether feedback foretells the level much better than its mean does. */
    boolean followed;

    /** Whether the level has stayed as it is, so that a long frame risks nothing. */
    boolean still;

    /** How old the latest CSI is when the frame starts. */
    double ageSamples;

    /** Whether the channel keeps its shape through a frame. */
    boolean slow;

    /** The SNR with no back-off that the level swings about. */
    double longTermPeakSnr;

    double levelDb;

    /** The standard deviation of the level's amplitude, over that amplitude. */
    double doubt;

    double marginDb;

    /** What an increment would bring beyond its frame's lack, as a share of that frame. */
    double allowance;

    /** With fewer data bits a symbol, the longest frame would not hold the datagram that is due. */
    double leastBits;

    int mostBits;
    int blocks;

    /** The payload's size if that is set; 0 if the frame is sized by {@link #blocks}. */
    int frameBytes;

    final BurstForecast bursts = new BurstForecast();

    /** The mean of {@link #peakSnr}. */
    double meanPeakSnr;

    /** The error of the receiver's channel estimate, over the mean signal. */
    double trackingError;

    /** The variance of the oscillators' phase between training blocks, if nothing tracked it. */
    double phaseWander;

    private final PolicyTuning tuning;

    FrameForecast(int subcarriers, PolicyTuning tuning) {
        this.tuning = tuning;
        peakSnr = new float[subcarriers];
        eachPeakSnr = new float[subcarriers];
    }

    /** Returns what a drive of this gain leaves of each SNR, once the estimate's error has been added to the noise. */
    double tracked(double gain) {
        return gain / (1 + trackingError * gain * meanPeakSnr);
    }

    /**
     * Returns the distortion that the phase's wander adds to symbols of this modulation, with a drive of this gain. Decisions track it only
     * once the noise is well inside their regions.
     */
    double phaseDistortion(Modulation modulation, double gain) {
        double spacing = gain * meanPeakSnr * modulation.unit() * modulation.unit() / 3;
        return phaseWander * (LEAST_WANDER + (tuning.get(Knob.MOST_WANDER) - LEAST_WANDER) / (1 + spacing * spacing));
    }

    double doubtDb() {
        return Math.log1p(doubt) / NEPERS_PER_DB;
    }

    double bytes(double bitsPerSymbol) {
        return frameBytes > 0 ? frameBytes : blocks * peakSnr.length * bitsPerSymbol / 8;
    }

    /**
     * The chance that a frame arrives, over all that bursts may erase of it.
     *
     * @param excessDb the effective SNR over the threshold {@code neededDb}
     * @param slope decibels of it for each of the channel's level
     */
    double chance(ErrorModel model, double neededDb, double excessDb, double slope, double spreadDb) {
        if (!bursts.exists()) {
            return chance(excessDb, slope, spreadDb);
        }
        double lack = bursts.lack(model.bits, Decibels.toPower(neededDb + excessDb));
        double sum = 0;
        for (int n = 0; n < bursts.shares.length; n++) {
            double dearerDb = model.neededBesideErasuresDb(neededDb, bursts.shares[n], lack) - neededDb;
            sum += BurstForecast.WEIGHTS[n] * chance(excessDb - dearerDb, slope, spreadDb);
        }
        return sum;
    }

    /** Fading moves an amplitude by about as much in a fade as on a peak, so the forecast's error is taken as normal in amplitude. */
    private double chance(double excessDb, double slope, double spreadDb) {
        double needed = Math.exp(-NEPERS_PER_DB * Math.max(-100, excessDb / slope));
        double spread = NEPERS_PER_DB * spreadDb / slope;
        return normal((1 - needed) / Math.sqrt(doubt * doubt + needed * spread * spread));
    }

    /** The share of its bits that a first sending is worth, given its chance. */
    double worth(double chance, ErrorModel model, double neededDb, double excessDb, double slope, double spreadDb) {
        double nearMiss = chance(model, neededDb, excessDb + NEAR_MISS_DB, slope, spreadDb) - chance;
        return (chance + NEAR_MISS_WORTH * nearMiss) * reliability(chance);
    }

    /** The share of its bits that a first sending is worth, if an increment will make up whatever it lacks. */
    double mendedWorth(
            double chance, ErrorModel model, double neededDb, double excessDb, double slope, double spreadDb) {
        double needed = model.information(neededDb);
        double cost = tuning.get(Knob.INCREMENT_WASTE) + allowance + INCREMENT_BLOCKS / blocks;
        double worth = chance;
        double above = chance;
        double upper = 1;
        for (double share : HELD_SHARES) {
            double shareDb = model.snrDbFor(share * needed);
            double holds = chance(model, shareDb, excessDb + neededDb - shareDb, slope, spreadDb);
            worth += (holds - above) * Math.max(0, (upper + share) / 2 - cost);
            above = holds;
            upper = share;
        }
        return worth * Math.min(1, chance / tuning.get(Knob.MENDED_CHANCE));
    }

    /** A mode that is often lost costs delay too, so its worth is marked down by this factor. */
    static double reliability(double chance) {
        return Math.min(1, chance / USUAL_CHANCE);
    }

    /** The logistic curve nearest to the normal distribution; its longer tails keep hopeless modes in order. */
    static double normal(double deviations) {
        return 1 / (1 + Math.exp(-1.7 * deviations));
    }
}
