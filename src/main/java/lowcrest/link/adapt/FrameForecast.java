package lowcrest.link.adapt;

/** What the sender expects for one frame: the channel, how sure that is, and the frame's size. It is reused. */
final class FrameForecast {
    /** A failed frame within this of decoding needs only a short repeat, which saves about the share of air time below. */
    private static final double NEAR_MISS_DB = 2.5;

    private static final double NEAR_MISS_WORTH = 0.25;
    private static final double NEPERS_PER_DB = Math.log(10) / 20;

    /** Each subcarrier's SNR with no back-off, for a frame that treats them alike. */
    final float[] peakSnr;

    /** Where each is heading, for a loading, and the variance of their square roots. Only a fresh forecast has them. */
    final float[] eachPeakSnr;

    double eachVariance;
    boolean fresh;
    double levelDb;

    /** The standard deviation of the level's amplitude, over that amplitude. */
    double doubt;

    double marginDb;
    int mostBits;
    int blocks;

    /** The payload's size if that is set; 0 if the frame is sized by {@link #blocks}. */
    int frameBytes;

    FrameForecast(int subcarriers) {
        peakSnr = new float[subcarriers];
        eachPeakSnr = new float[subcarriers];
    }

    double doubtDb() {
        return Math.log1p(doubt) / NEPERS_PER_DB;
    }

    double bytes(double bitsPerSymbol) {
        return frameBytes > 0 ? frameBytes : blocks * peakSnr.length * bitsPerSymbol / 8;
    }

    /**
     * The chance that a frame arrives. Fading moves an amplitude by about as much in a fade as on a peak, so the forecast's error
     * is taken as normal in amplitude.
     *
     * @param excessDb the effective SNR over the threshold
     * @param slope decibels of it for each of the channel's level
     */
    double chance(double excessDb, double slope, double spreadDb) {
        double needed = Math.exp(-NEPERS_PER_DB * Math.max(-100, excessDb / slope));
        double spread = NEPERS_PER_DB * spreadDb / slope;
        return normal((1 - needed) / Math.sqrt(doubt * doubt + needed * spread * spread));
    }

    /** The share of its bits that a first sending is worth, given its {@link #chance}. */
    double worth(double chance, double excessDb, double slope, double spreadDb) {
        return chance + NEAR_MISS_WORTH * (chance(excessDb + NEAR_MISS_DB, slope, spreadDb) - chance);
    }

    /** The logistic curve nearest to the normal distribution; its longer tails keep hopeless modes in order. */
    static double normal(double deviations) {
        return 1 / (1 + Math.exp(-1.7 * deviations));
    }
}
