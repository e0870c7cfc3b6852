package lowcrest.lab.stats;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Errors counted frame by frame. Frames are independent and of one size, but the errors within one need not be.
 *
 * @param badFrames the frames with any error
 * @param squares the sum over the frames of their errors squared
 */
public record ErrorTally(int frameSize, long frames, long badFrames, long errors, long squares) {
    /** With fewer bursts than this, their sizes say too little about those still to come. */
    private static final double ENOUGH_BURSTS = 10;

    /** Starts a tally of no frames. */
    public ErrorTally(int frameSize) {
        this(frameSize, 0, 0, 0, 0);
    }

    /** Counts the bits in which two arrays of bytes differ, over the length of the first. */
    public static int wrongBits(byte[] sent, byte[] heard) {
        return IntStream.range(0, sent.length)
                .map(n -> Integer.bitCount((sent[n] ^ heard[n]) & 0xFF))
                .sum();
    }

    /** Counts the soft bits whose sign is not that of the bit sent; {@code bits} holds one to a byte. */
    public static int wrongSigns(byte[] bits, float[] soft) {
        int wrong = 0;
        for (int n = 0; n < soft.length; n++) {
            wrong += (Float.floatToRawIntBits(soft[n]) >>> 31) ^ bits[n];
        }
        return wrong;
    }

    /** Returns the tally with one more frame, which had so many errors. */
    public ErrorTally plus(long wrong) {
        return new ErrorTally(
                frameSize, frames + 1, badFrames + Long.signum(wrong), errors + wrong, squares + wrong * wrong);
    }

    /** Estimates the number of bursts as (Σe)²/Σe², which is exact if errors come singly or in bursts of one size. */
    public double bursts() {
        return errors == 0 ? 0 : (double) errors * errors / (double) squares;
    }

    /**
     * Returns the error rates along one curve, with their intervals. A point with few bursts, or none, takes them to be at least as
     * large as those of the nearest point that has enough; with no such point, as large as half a frame.
     */
    public static <T> List<Proportion> along(List<T> points, Function<T, ErrorTally> tallyOf, double[] snrsDb) {
        List<ErrorTally> curve = points.stream().map(tallyOf).toList();
        List<Proportion> rates = new ArrayList<>();
        for (ErrorTally tally : curve) {
            int n = rates.size();
            double nearest = IntStream.range(0, curve.size())
                    .filter(other -> curve.get(other).bursts() >= ENOUGH_BURSTS)
                    .boxed()
                    .min(Comparator.comparingDouble(other -> other == n ? -1 : Math.abs(snrsDb[other] - snrsDb[n])))
                    .map(other ->
                            other == n ? tally.designEffect() : curve.get(other).burstSize())
                    .orElse(tally.frameSize / 2.0);
            rates.add(new Proportion(
                    tally.errors, tally.frames * tally.frameSize, Math.max(nearest, tally.designEffect())));
        }
        return rates;
    }

    /** The size of burst that another point may assume. Where most frames err they vary little, however large their bursts, so it is then Σe²/Σe. */
    private double burstSize() {
        return 2 * badFrames > frames ? (double) squares / (double) errors : designEffect();
    }

    /** The variance between frames over a binomial's, and at least 1. */
    private double designEffect() {
        if (frames < 2 || errors == 0 || errors == frames * frameSize) {
            return 1;
        }
        double mean = (double) errors / frames;
        return Math.max(1, ((double) squares - errors * mean) / (frames - 1) / (mean * (1 - mean / frameSize)));
    }
}
