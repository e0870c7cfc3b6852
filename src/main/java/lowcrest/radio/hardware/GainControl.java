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
 *
 * <p>While frames are being heard it follows their own level, and lets others' bursts clip: the receiver erases those anyway.
 * Bursts that bring no frames mark the band as shared, and are then let clip between frames too. A frame's header survives
 * clipping, so a loud sender is still noticed.
 */
public final class GainControl {

    private static final int RUN = 2048;
    /** Some radios hand over less than a run at a time. */
    private static final int SHORTEST_RUN = 512;

    private static final double TARGET_DBFS = -18;
    private static final double TOO_LOUD_DBFS = -10;
    private static final double SATURATED_DBFS = -3;
    private static final double TOO_WEAK_DBFS = -25;
    private static final double NOISE_TARGET_DBFS = -38;
    private static final double NOISE_TOO_WEAK_DBFS = -44;
    private static final double TOO_MUCH_CLIPPING = 0.005;

    /** Among frames or others' bursts, only so much clipping counts, and only once it has lasted so long. */
    private static final double SWAMPED = 0.5;

    private static final double SWAMPED_S = 0.5;

    /** A run with this many times the power of the frames, or else of the noise, is a burst. */
    private static final double BURST_RATIO = 10;

    /** A band counts as shared for this long after the last of others' bursts. */
    private static final int SHARED_MEMORIES = 60;

    /** A stream may open with stale samples, and with its DC and its synthesiser still settling. */
    private static final double JUNK_S = 0.01;

    private static final double CLIPPING_STEP_DB = 14;
    private static final double LEAST_STEP_DB = 2;
    /** The loudest run is remembered for between one and two of these. */
    private static final double MEMORY_S = 1;

    /** After a frame or a loud burst, quiet is only the gap before the next, and no reason to raise the gain. */
    private static final int HOLD_MEMORIES = 5;

    private final Range range;
    private final long settleSamples;
    private final long memorySamples;
    private final boolean framed;
    private final ClipCount clipped = new ClipCount(ClipCount.RECEIVED);
    private final Correlator sums = new Correlator();
    private volatile double gainDb;
    private boolean changed;
    private long sinceChange;
    private long inWindow;
    private long holdSamples;
    private long junkSamples;
    private long swampedSamples;
    private long sharedSamples;
    /** Since the first burst that no frame has followed; 0 if there is none. */
    private long unexplainedSamples;

    private double loudest;

    private double loudestBefore;
    private double quietest = Double.POSITIVE_INFINITY;
    private double quietestBefore = Double.POSITIVE_INFINITY;
    private double loudestFrame;
    private double loudestFrameBefore;

    /** The power of the latest frame that has not yet been taken into account; 0 if there is none. */
    private volatile double framePower;

    /**
     * @param settleSamples how many still carry the old gain after a change
     * @param framed whether frames are listened for; otherwise every burst is wanted
     */
    public GainControl(Range range, double gainDb, long settleSamples, double rateHz, boolean framed) {
        this.framed = framed;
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

    /** The next samples are a stream's first, which say nothing of the air. */
    public void streamStarted() {
        junkSamples = Math.round(JUNK_S / MEMORY_S * (double) memorySamples);
    }

    /** After a change: so many samples were waiting to be read, and carry the old gain too. */
    public void expectOldGain(long backlogSamples) {
        sinceChange = -backlogSamples;
    }

    public long clippedSamples() {
        return clipped.total();
    }

    public double gainDb() {
        return gainDb;
    }

    /** Takes raw samples, and returns whether {@link #gainDb} has changed. */
    public boolean observe(Samples x, int count) {
        if (junkSamples > 0) {
            junkSamples -= count;
            return false;
        }
        int clips = clipped.add(x, count);
        sinceChange += count;
        if (sinceChange < settleSamples) {
            framePower = 0;
            return false;
        }
        double peak = measure(x, count);
        boolean frame = takeFrame();
        watchForOthers(peak, frame, count);
        swampedSamples = clips > SWAMPED * count ? swampedSamples + count : 0;
        double next = range.clamp(gainDb + stepDb((double) clips / Math.max(count, RUN), frame));
        if (Math.abs(next - gainDb) < LEAST_STEP_DB) {
            return false;
        }
        double factor = Decibels.toPower(next - gainDb);
        // A frame that clipped was louder than it measured, by an unknown amount.
        boolean clippedFrames = Decibels.ofPower(Math.max(loudestFrame, loudestFrameBefore)) > SATURATED_DBFS;
        loudestFrame *= clippedFrames ? 0 : factor;
        loudestFrameBefore *= clippedFrames ? 0 : factor;
        quietest *= factor;
        quietestBefore *= factor;
        swampedSamples = 0;
        gainDb = next;
        changed = true;
        sinceChange = 0;
        loudest = 0;
        loudestBefore = 0;
        return true;
    }

    /** Returns the power of the loudest run among these samples. */
    private double measure(Samples x, int count) {
        double peak = 0;
        for (int at = 0; at < count; at += RUN) {
            int length = Math.min(RUN, count - at);
            double energy = sums.energyAndSum(x, at, length);
            energy -= (sums.re() * sums.re() + sums.im() * sums.im()) / length;
            double power = energy / Math.max(length, SHORTEST_RUN);
            peak = Math.max(peak, power);
            quietest = length >= SHORTEST_RUN ? Math.min(quietest, power) : quietest;
        }
        loudest = Math.max(loudest, peak);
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
        return peak;
    }

    /** Returns whether a frame has been heard since the last call. */
    private boolean takeFrame() {
        double heard = framePower;
        if (heard > 0) {
            framePower = 0;
            // A frame that ends soon after a change was heard, at least in part, at the old gain.
            boolean atThisGain = !changed || sinceChange > settleSamples + memorySamples / 4;
            loudestFrame = atThisGain ? Math.max(loudestFrame, heard) : loudestFrame;
        }
        return heard > 0;
    }

    /** A burst is another's if it is far louder than the frames, or if no frame has come a whole hold after it. */
    private void watchForOthers(double peak, boolean frame, int count) {
        double frames = Math.max(loudestFrame, loudestFrameBefore);
        boolean burst = framed && peak > BURST_RATIO * (frames > 0 ? frames : Math.min(quietest, quietestBefore));
        boolean overdue = unexplainedSamples > HOLD_MEMORIES * memorySamples;
        if (overdue || (burst && (frames > 0 || sharedSamples > 0))) {
            sharedSamples = SHARED_MEMORIES * memorySamples;
        }
        sharedSamples -= count;
        boolean waiting = !frame && !overdue && (burst || unexplainedSamples > 0);
        unexplainedSamples = waiting && sharedSamples <= 0 ? unexplainedSamples + count : 0;
        holdSamples = overdue ? 0 : holdSamples;
    }

    private double stepDb(double clippedShare, boolean frame) {
        double frames = Math.max(loudestFrame, loudestFrameBefore);

        boolean amongOthers = frames > 0 || sharedSamples > 0;
        double level = Math.max(loudest, loudestBefore);
        // What never pauses, such as a strong neighbour, must fit in the converter too.
        level = amongOthers ? Math.max(frames, Math.min(level, Math.min(quietest, quietestBefore))) : level;
        double levelDbfs = Decibels.ofPower(Math.max(1e-6, level));
        boolean clipping = amongOthers
                ? swampedSamples > SWAMPED_S / MEMORY_S * (double) memorySamples
                : clippedShare > TOO_MUCH_CLIPPING;
        if (frame || clipping || levelDbfs > TOO_LOUD_DBFS) {
            holdSamples = HOLD_MEMORIES * memorySamples;
        }
        if (clipping) {
            return Math.min(-CLIPPING_STEP_DB, TARGET_DBFS - levelDbfs);
        } else if (levelDbfs > TOO_LOUD_DBFS || (frame && frames > 0 && levelDbfs < TOO_WEAK_DBFS)) {
            return TARGET_DBFS - levelDbfs;
        }
        return levelDbfs < NOISE_TOO_WEAK_DBFS && holdSamples <= 0 && sinceChange > 2 * settleSamples
                ? NOISE_TARGET_DBFS - levelDbfs
                : 0;
    }
}
