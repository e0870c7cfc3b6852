package lowcrest.frame.estimate;

import lowcrest.coding.Constellations;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Phasor;
import lowcrest.dsp.Samples;

/**
 * Follows phase noise after a training block, and the gain that clipping takes from the payload but not from the training.
 * Each block's symbols are compared with the nearest constellation points, weighted by their SNR, and two Kalman filters
 * decide how far to believe the result: one for the phase and its turn a block, and one for the gain. It works after the
 * waveform's demodulator, so it needs no pilot tones.
 */
public final class PhaseTracker {
    private static final double LEAST_VARIANCE_PER_BLOCK = Math.pow(Math.toRadians(1.5), 2);

    /** Of a cheap pair of oscillators, whose random walk is what counts over a narrow channel's long blocks. */
    private static final double LINEWIDTH_HZ = 1;

    /** A block with more than so many times the expected error counts for that much less. */
    private static final double WILD = 3;

    private static final int MOST_SEARCH_STEPS = 8;

    /** With this variance a block, half the angle between 8-PSK's points is four deviations. */
    private static final double MOST_RING_VARIANCE = 0.01;

    private static final double GAIN_VARIANCE_AT_START = 0.03 * 0.03;
    private static final double GAIN_VARIANCE_PER_BLOCK = 0.003 * 0.003;

    private final int blockSymbols;
    private final double variancePerBlock;
    private final boolean searches;
    private final Correlator sums = new Correlator();
    private final Samples nearest;
    private final Samples weighted;
    private double gain;
    private double gainVariance;
    private double phaseRad;
    private double phaseVariance;
    private double turnRad;
    private double turnVariance;
    private double covariance;

    public PhaseTracker(int blockSymbols, double blockS) {
        variancePerBlock = Math.max(LEAST_VARIANCE_PER_BLOCK, walkVariance(blockS));
        this.blockSymbols = blockSymbols;
        searches = isLongBlock(blockS);
        nearest = new Samples(blockSymbols);
        weighted = new Samples(blockSymbols);
    }

    /** Returns the variance of the phase's random walk over so long. */
    public static double walkVariance(double seconds) {
        return 2 * Math.PI * LINEWIDTH_HZ * seconds;
    }

    /** Whether blocks of this length are so long that a dense constellation can turn out of its decision regions in one. */
    public static boolean isLongBlock(double blockS) {
        return walkVariance(blockS) > 2 * LEAST_VARIANCE_PER_BLOCK;
    }

    /** Whether it can follow this modulation. 8-PSK looks the same after an eighth of a turn, which the longest blocks slip by. */
    public static boolean canFollow(Modulation modulation, double blockS) {
        return modulation.isSquare() || walkVariance(blockS) < MOST_RING_VARIANCE;
    }

    public void startFrame() {
        gain = 1;
        gainVariance = GAIN_VARIANCE_AT_START;
    }

    /**
     * Training has just set the phase to zero.
     *
     * @param turnVariance of the carrier offset that is left, in radians a block; zero if training on both sides has fixed it
     */
    public void startSegment(double turnVariance) {
        phaseRad = 0;
        phaseVariance = variancePerBlock;
        turnRad = 0;
        this.turnVariance = turnVariance;
        covariance = 0;
    }

    /** Corrects one segment's symbols in place, and has those under a burst erased, in runs of so many. */
    public void track(
            Constellations constellations, SoftSymbols symbols, int count, BurstEraser eraser, int runSymbols) {
        startSegment(0);
        for (int at = 0; at < count; at += blockSymbols) {
            int length = Math.min(blockSymbols, count - at);
            predict(symbols, at, length);
            if (searches) {
                search(constellations, symbols, at, length, eraser);
            }
            constellations.decide(symbols.values, at, length, nearest);
            // A small turn of the whole block is no burst, so the runs are judged with it taken out. A wild block must
            // not steer the filters.
            double before = eraser.errorRatio(symbols, at, nearest, 0, length);
            correct(
                    symbols,
                    at,
                    length,
                    nearest,
                    constellations.densest().bitsPerRail() > 1,
                    Math.min(1, WILD / before));
            for (int from = 0; from < length; from += runSymbols) {
                int run = Math.min(runSymbols, length - from);
                boolean plain = run == length && before < 1;
                eraser.erase(
                        symbols,
                        at + from,
                        run,
                        plain ? before : eraser.errorRatio(symbols, at + from, nearest, from, run));
            }
        }
    }

    /** Turns a block to the likeliest of several phases round the predicted one (Pfau, Hoffmann and Noé, 2009). */
    private void search(Constellations constellations, SoftSymbols symbols, int at, int length, BurstEraser eraser) {
        // A corner point crosses into its neighbour's region after about this angle.
        double stepRad = 0.8 * constellations.densest().unit();
        int reach = (int) Math.min(MOST_SEARCH_STEPS, Math.round(2.5 * Math.sqrt(phaseVariance) / stepRad));
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int step = -reach; reach > 0 && step <= reach; step++) {
            undo(symbols, at, length, step == -reach ? step * stepRad : stepRad, 1);
            constellations.decide(symbols.values, at, length, nearest);
            double cost = length * eraser.errorRatio(symbols, at, nearest, 0, length)
                    + step * stepRad * step * stepRad / (2 * phaseVariance);
            if (cost < least) {
                least = cost;
                best = step;
            }
        }
        undo(symbols, at, length, (best - reach) * stepRad, 1);
        phaseRad += best * stepRad;
    }

    /** Takes out of the next block what the blocks before it foretell. */
    public void predict(SoftSymbols symbols, int at, int length) {
        phaseRad += turnRad;
        phaseVariance += 2 * covariance + turnVariance + variancePerBlock;
        covariance += turnVariance;
        undo(symbols, at, length, phaseRad, gain);
    }

    /** Takes out the rest, given the points that were probably sent; a zero among them is passed over. */
    public void correct(SoftSymbols symbols, int at, int length, Samples points, boolean followGain) {
        correct(symbols, at, length, points, followGain, 1);
    }

    private void correct(SoftSymbols symbols, int at, int length, Samples points, boolean followGain, double trust) {
        Arithmetic.weight(points, 0, symbols.snr, at, weighted, 0, length);
        if (trust < 1) {
            Arithmetic.scale(weighted, 0, (float) (trust * trust), weighted, 0, length);
        }
        double information = sums.correlate(points, 0, weighted, 0, length).re();
        sums.correlate(symbols.values, at, weighted, 0, length);

        // Right decisions would give the variance 1/(2·information); twice that allows for wrong ones.
        double doubt = 1 + phaseVariance * information;
        phaseVariance /= doubt;
        turnVariance -= covariance * covariance * information / doubt;
        covariance /= doubt;
        double phaseStep = phaseVariance * sums.im();
        turnRad += covariance * sums.im();
        double gainStep = 1;
        if (followGain) {
            gainVariance += GAIN_VARIANCE_PER_BLOCK;
            gainVariance /= 1 + gainVariance * information;
            gainStep = Math.max(0.7, Math.min(1.3, gain * (1 + gainVariance * (sums.re() - information)))) / gain;
        }
        undo(symbols, at, length, phaseStep, gainStep);
        phaseRad += phaseStep;
        gain *= gainStep;
    }

    /** What was taken out of the last block, unwrapped. */
    public double phaseRad() {
        return phaseRad;
    }

    public double gain() {
        return gain;
    }

    /** The carrier offset found so far, in radians a block. */
    public double turnRad() {
        return turnRad;
    }

    private static void undo(SoftSymbols symbols, int at, int length, double phaseRad, double gain) {
        Arithmetic.rotate(symbols.values, at, length, (float) (Phasor.cos(phaseRad) / gain), (float)
                (-Phasor.sin(phaseRad) / gain));
    }
}
