package lowcrest.station.ring;

import lowcrest.dsp.Decibels;
import lowcrest.modem.ReceivedFrame;

/** What a receiving node has seen. Each counter has one writing thread. A mean over no frames is NaN. */
@SuppressWarnings("NonAtomicVolatileUpdate") // single writers
public final class ReceiveCounters {
    public final HeardCallSigns callSigns = new HeardCallSigns();

    private volatile long samples;
    private volatile long unusableSamples;
    private volatile long overruns;
    private volatile long lostSamples;
    private volatile long framesOk;
    private volatile long framesRefined;
    private volatile long framesCombined;
    private volatile long framesBad;
    private volatile long framesUnknown;
    private volatile long framesForeign;
    private volatile long framesUnauthentic;
    private volatile long probes;
    private volatile long measured;
    private volatile double carrierOffsetSum;
    private volatile double clockOffsetSum;
    private volatile double clockWeights;
    private volatile double gainSum;
    private volatile double noiseSum;
    private volatile long unreadSyncs;
    private volatile long clippedSamples;
    private volatile int trainingSpacing;
    private volatile long mirroredFrames;
    private volatile double frameSamples;
    private volatile double dopplerSquares;
    private volatile double watchedSamples;
    private volatile double hitSamples;

    public void heard(int count, long unusableSoFar) {
        samples += count;
        unusableSamples = unusableSoFar;
    }

    public void lose(long count, long newOverruns) {
        lostSamples += count;
        overruns += newOverruns;
    }

    /** Takes the counts so far of {@link lowcrest.frame.read.FrameScanner}, and the radio's of clipped samples. */
    public void missed(long syncs, long mirrored, long clipped) {
        clippedSamples = clipped;
        unreadSyncs = syncs;
        mirroredFrames = mirrored;
    }

    public void countForeign() {
        framesForeign++;
    }

    public void countUnauthentic() {
        framesUnauthentic++;
    }

    public void count(ReceivedFrame frame) {
        if (frame.header.payloadBytes == 0) {
            probes++;
        } else if (frame.status == ReceivedFrame.Status.GOOD) {
            framesOk++;
            framesRefined += frame.passes > 0 && !frame.combined ? 1 : 0;
            framesCombined += frame.combined ? 1 : 0;
        } else {
            framesBad++;
            framesUnknown += frame.status == ReceivedFrame.Status.UNKNOWN_MODE ? 1 : 0;
        }
        if (frame.status != ReceivedFrame.Status.CUT_SHORT) {
            // A slope's precision grows as the cube of the time it is measured over.
            double weight = Math.pow((double) (frame.endSample - frame.startSample), 3);
            clockOffsetSum += weight * frame.clockOffsetPpm;
            clockWeights += weight;
            carrierOffsetSum += frame.carrierOffsetHz;
            gainSum += frame.channel.meanGain();
            noiseSum += frame.channel.meanNoise();
            double samples = (double) (frame.endSample - frame.startSample);
            frameSamples += samples;
            trainingSpacing = frame.header.payloadBytes > 0 ? frame.header.trainingSpacing : trainingSpacing;
            dopplerSquares += samples * frame.channel.dopplerHz * frame.channel.dopplerHz;
            watchedSamples += frame.bursts.samples;
            hitSamples += frame.bursts.samples * frame.bursts.share;
            measured++;
        }
    }

    /** Whether no frame of this link has been found, not even a probe. */
    public boolean isEmpty() {
        return framesOk + framesBad + probes == 0;
    }

    public long samples() {
        return samples;
    }

    /** Not finite or absurdly large, and so blanked. */
    public long unusableSamples() {
        return unusableSamples;
    }

    /** Gaps in the stream. */
    public long overruns() {
        return overruns;
    }

    public long lostSamples() {
        return lostSamples;
    }

    /** Data frames that passed their CRC. */
    public long framesOk() {
        return framesOk;
    }

    /** Those of them that passed only after a second look. */
    public long framesRefined() {
        return framesRefined;
    }

    /** And those that passed only with an earlier sending's help. */
    public long framesCombined() {
        return framesCombined;
    }

    /** Data frames with a good header and no good payload. */
    public long framesBad() {
        return framesBad;
    }

    /** Those of the bad frames whose mode this version does not have. */
    public long framesUnknown() {
        return framesUnknown;
    }

    /** Frames of other links. */
    public long framesForeign() {
        return framesForeign;
    }

    /** Frames that a key showed to be forged, or played again. */
    public long framesUnauthentic() {
        return framesUnauthentic;
    }

    public double carrierOffsetHz() {
        return carrierOffsetSum / measured;
    }

    public double clockOffsetPpm() {
        return clockOffsetSum / clockWeights;
    }

    /** On the training blocks of the frames found. Phase noise and distortion count as noise. */
    public double snrDb() {
        return Decibels.ofPower(gainSum / noiseSum);
    }

    /** The largest Doppler shift, as a root mean square over the frames. */
    public double dopplerHz() {
        return Math.sqrt(dopplerSquares / frameSamples);
    }

    /** The share of the payloads' time that bursts of interference hit. */
    public double burstShare() {
        return hitSamples / watchedSamples;
    }

    /** Clear sync fields after which no header could be read. */
    public long unreadSyncs() {
        return unreadSyncs;
    }

    /** Frames whose header was good only with I and Q exchanged. */
    public long mirroredFrames() {
        return mirroredFrames;
    }

    /** That of the last frame with a payload. */
    public int trainingSpacing() {
        return trainingSpacing;
    }

    /** The radio's clipped samples over the node's samples. */
    public double clippedShare() {
        return Math.min(1, (double) clippedSamples / samples);
    }
}
