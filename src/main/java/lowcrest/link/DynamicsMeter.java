package lowcrest.link;

import lowcrest.frame.estimate.BurstCount;
import lowcrest.link.wire.Dynamics;
import lowcrest.modem.ReceivedFrame;
import lowcrest.waveform.Profile;

/** Averages what a link's frames show of motion and bursts, so that any one feedback message tells of all. */
public final class DynamicsMeter {
    /** Motion is remembered for about so many blocks, and bursts, of which a frame shows only a few, for longer. */
    private static final int MOTION_BLOCKS = 500;

    private static final int BURST_BLOCKS = 2500;

    private final Profile profile;
    private double motionWeight;
    private double dopplerSquares;
    private double watchedSamples;
    private double bursts;
    private double hitSamples;
    private double hitDecibels;

    public DynamicsMeter(Profile profile) {
        this.profile = profile;
    }

    /** Takes a frame that was read to its end, and writes the averages so far. */
    public void add(ReceivedFrame frame, Dynamics out) {
        double samples = (double) (frame.endSample - frame.startSample);
        double kept = Math.exp(-samples / (MOTION_BLOCKS * profile.blockSamples()));
        // A short frame shows slow motion only roughly, and counts for far less than a long one.
        double weight = samples * samples;
        motionWeight = kept * motionWeight + weight;
        dopplerSquares = kept * dopplerSquares + weight * frame.channel.dopplerHz * frame.channel.dopplerHz;
        out.dopplerHz = Math.sqrt(dopplerSquares / motionWeight);
        out.spansFrame = frame.channel.spansFrame;

        BurstCount count = frame.bursts;
        kept = Math.exp(-(double) count.samples / (BURST_BLOCKS * profile.blockSamples()));
        watchedSamples = kept * watchedSamples + count.samples;
        bursts = kept * bursts + count.bursts;
        hitSamples = kept * hitSamples + count.share * count.samples;
        hitDecibels = kept * hitDecibels + count.share * count.samples * count.overNoiseDb;
        out.frameHitShare = count.share;
        out.burstRateHz = bursts * profile.sampleRateHz() / Math.max(1, watchedSamples);
        out.burstShare = hitSamples / Math.max(1, watchedSamples);
        out.burstOverNoiseDb = hitDecibels / Math.max(1, hitSamples);
    }
}
