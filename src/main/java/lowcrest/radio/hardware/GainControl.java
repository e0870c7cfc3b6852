package lowcrest.radio.hardware;

import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.radio.ClipCount;
import lowcrest.radio.Range;

/**
 * Counts clipping, and decides the receiver's gain from the loudest short run heard lately. Each change breaks the frame
 * that it falls in, so the gain moves seldom and far: down at once on clipping, up when frames are weak. With no frames it
 * rises only until the noise clears an 8-bit converter's, which leaves room for a sender that starts later.
 * While frames are being heard it follows their own level, and lets others' bursts clip: the receiver erases those anyway.
 */
public final class GainControl {

    private static final int RUN = 2048;
    private static final double TARGET_DBFS = -18;
    private static final double TOO_LOUD_DBFS = -10;
    private static final double TOO_WEAK_DBFS = -25;
    private static final double NOISE_TARGET_DBFS = -38;
    private static final double NOISE_TOO_WEAK_DBFS = -44;
    private static final double TOO_MUCH_CLIPPING = 0.005;

    /** Among frames, only so much clipping is more than others' bursts. */
    private static final double SWAMPED = 0.5;

    private static final double CLIPPING_STEP_DB = 14;
    private static final double LEAST_STEP_DB = 2;
    /** The loudest run is remembered for between one and two of these. */
    private static final double MEMORY_S = 1;

    /** After a frame or a loud burst, quiet is only the gap before the next, and no reason to raise the gain. */
    private static final int HOLD_MEMORIES = 5;

    private final Range range;
    private final long settleSamples;
    private final long memorySamples;
    private final ClipCount clipped = new ClipCount(ClipCount.RECEIVED);
    private final Correlator sums = new Correlator();
    private volatile double gainDb;
    private long sinceChange;
    private long inWindow;
    private long holdSamples;
    private double loudest;
    private double loudestBefore;
    private double quietest = Double.POSITIVE_INFINITY;
    private double quietestBefore = Double.POSITIVE_INFINITY;
    private double loudestFrame;
    private double loudestFrameBefore;

    /** The power of the latest frame that has not yet been taken into account; 0 if there is none. */
    private volatile double framePower;

    /** @param settleSamples how many still carry the old gain after a change */
    public GainControl(Range range, double gainDb, long settleSamples, double rateHz) {
        this.range = range;
        this.gainDb = gainDb;
        this.settleSamples = settleSamples;
        memorySamples = Math.round(MEMORY_S * rateHz);
        sinceChange = settleSamples;
    }

    /** Takes the power of a frame that has been heard. Any thread may call it. */
    public void noteFrame(double power) {
        framePower = power;
    }

    public long clippedSamples() {
        return clipped.total();
    }

    public double gainDb() {
        return gainDb;
    }

    /** Takes raw samples, and returns whether {@link #gainDb} has changed. */
    public boolean observe(Samples x, int count) {
        int clips = clipped.add(x, count);
        sinceChange += count;
        if (sinceChange < settleSamples) {
            framePower = 0;
            return false;
        }
        measure(x, count);
        double next = range.clamp(gainDb + stepDb((double) clips / Math.max(count, RUN)));
        if (Math.abs(next - gainDb) < LEAST_STEP_DB) {
            return false;
        }
        double factor = Decibels.toPower(next - gainDb);
        loudestFrame *= factor;
        loudestFrameBefore *= factor;
        quietest = Double.POSITIVE_INFINITY;
        quietestBefore = Double.POSITIVE_INFINITY;
        gainDb = next;
        sinceChange = 0;
        loudest = 0;
        loudestBefore = 0;
        return true;
    }

    private void measure(Samples x, int count) {
        for (int at = 0; at < count; at += RUN) {
            int length = Math.min(RUN, count - at);
            double energy = sums.energyAndSum(x, at, length);
            energy -= (sums.re() * sums.re() + sums.im() * sums.im()) / length;
            loudest = Math.max(loudest, energy / RUN);
            quietest = length == RUN ? Math.min(quietest, energy / RUN) : quietest;
        }
        holdSamples -= count;
        inWindow += count;
        if (inWindow >= memorySamples) {
            inWindow = 0;
            loudestBefore = loudest;
            loudest = 0;
            quietestBefore = quietest;
            quietest = Double.POSITIVE_INFINITY;
            loudestFrameBefore = loudestFrame;
            loudestFrame = 0;
        }
    }

    private double stepDb(double clippedShare) {
        double heard = framePower;
        boolean frame = heard > 0;
        if (frame) {
            framePower = 0;
            // A frame that ends soon after a change was heard, at least in part, at the old gain.
            loudestFrame =
                    sinceChange > settleSamples + memorySamples / 4 ? Math.max(loudestFrame, heard) : loudestFrame;
        }
        double frames = Math.max(loudestFrame, loudestFrameBefore);
        double level = Math.max(loudest, loudestBefore);
        // What never pauses, such as a strong neighbour, must fit in the converter too.
        level = frames > 0 ? Math.min(level, Math.max(frames, Math.min(quietest, quietestBefore))) : level;
        double levelDbfs = Decibels.ofPower(Math.max(1e-6, level));
        boolean clipping = clippedShare > (frames > 0 ? SWAMPED : TOO_MUCH_CLIPPING);
        if (frame || clipping || levelDbfs > TOO_LOUD_DBFS) {
            holdSamples = HOLD_MEMORIES * memorySamples;
        }
        if (clipping) {
            return Math.min(-CLIPPING_STEP_DB, TARGET_DBFS - levelDbfs);
        } else if (levelDbfs > TOO_LOUD_DBFS || (frame && levelDbfs < TOO_WEAK_DBFS)) {
            return TARGET_DBFS - levelDbfs;
        }
        return levelDbfs < NOISE_TOO_WEAK_DBFS && holdSamples <= 0 && sinceChange > 2 * settleSamples
                ? NOISE_TARGET_DBFS - levelDbfs
                : 0;
    }
}
