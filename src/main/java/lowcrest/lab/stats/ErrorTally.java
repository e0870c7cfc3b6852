package lowcrest.lab.stats;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Errors counted frame by frame. Frames are independent and of one size, but the errors within one need not be. */
public final class ErrorTally {
    /** With fewer bursts than this, their sizes say too little about those still to come. */
    private static final double ENOUGH_BURSTS = 10;

    private final int frameSize;
    private long frames;
    private long badFrames;
    private long errors;
    private long squares;

    public ErrorTally(int frameSize) {
        this.frameSize = frameSize;
    }

    public void addFrame(int frameErrors) {
        frames++;
        badFrames += frameErrors > 0 ? 1 : 0;
        errors += frameErrors;
        squares += (long) frameErrors * frameErrors;
    }

    /** From the three sums that {@link #writeSums} left at this place. */
    public static ErrorTally of(int frameSize, long frames, long[] sums, int at) {
        ErrorTally tally = new ErrorTally(frameSize);
        tally.frames = frames;
        tally.badFrames = sums[at];
        tally.errors = sums[at + 1];
        tally.squares = sums[at + 2];
        return tally;
    }

    public void writeSums(long[] sums, int at) {
        sums[at] = badFrames;
        sums[at + 1] = errors;
        sums[at + 2] = squares;
    }

    /** The frames with any error. */
    public Proportion frames() {
        return new Proportion(badFrames, frames);
    }

    /** (Σe)²/Σe²: the errors if they come singly, and the bursts if they come in equal ones. */
    public double bursts() {
        return errors == 0 ? 0 : (double) errors * errors / (double) squares;
    }

    /**
     * The proportions along one curve. A point with few bursts, or none, takes them to be at least as large as those of the
     * nearest point that has enough; with no such point, as large as half a frame.
     */
    public static List<Proportion> along(List<ErrorTally> curve, double[] snrsDb) {
        return IntStream.range(0, curve.size())
                .mapToObj(n -> {
                    ErrorTally tally = curve.get(n);
                    double nearest = IntStream.range(0, curve.size())
                            .filter(other -> curve.get(other).bursts() >= ENOUGH_BURSTS)
                            .boxed()
                            .min(Comparator.comparingDouble(
                                    other -> other == n ? -1 : Math.abs(snrsDb[other] - snrsDb[n])))
                            .map(other -> other == n
                                    ? tally.designEffect()
                                    : curve.get(other).burstSize())
                            .orElse(tally.frameSize / 2.0);
                    return new Proportion(
                            tally.errors, tally.frames * tally.frameSize, Math.max(nearest, tally.designEffect()));
                })
                .toList();
    }

    /** What another point may borrow. Where most frames err, they vary little, however large their bursts: take Σe²/Σe. */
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
