package lowcrest.lab.link;

import java.util.Optional;
import lowcrest.frame.read.FrameScanner;
import lowcrest.io.Units;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.waveform.Profile;

/** Names what kept a file from arriving, from what the receiver measured. */
public final class FailureCause {
    /** A block is spoilt by its own fading once the largest Doppler shift is this share of the block rate. */
    private static final double FAST_SHARE = 0.08;

    /** With a spacing that the user has fixed, the same share of the rate of training blocks is too much. */
    private static final double UNTRAINED_SHARE = 0.25;

    private static final double MANY_BURSTS = 0.1;
    private static final double MUCH_CLIPPING = 0.002;

    private FailureCause() {}

    /** Returns the cause and its cure; empty if nothing stands out, as when the signal is simply weak. */
    public static Optional<String> of(ReceiveCounters heard, Profile profile) {
        if (heard.mirroredFrames() > heard.framesOk()) {
            return Optional.of("the receiver heard " + Units.count(heard.mirroredFrames(), "frame")
                    + " with I and Q exchanged; swap them at one end, or for a recording give `swap-iq`");
        } else if (heard.clippedShare() > MUCH_CLIPPING) {
            return Optional.of(Units.percent(heard.clippedShare())
                    + " of the samples clipped at the receiver; lower `rx-gain`, or add attenuation");
        } else if (heard.dopplerHz() * profile.blockS() > FAST_SHARE) {
            return Optional.of(motion(heard) + ", too fast for blocks of " + Units.si(profile.blockS(), "s")
                    + "; use fewer `subcarriers`, or a wider signal");
        } else if (heard.dopplerHz() * profile.blockS() * heard.trainingSpacing() > UNTRAINED_SHARE) {
            return Optional.of(motion(heard) + ", too fast for training every " + heard.trainingSpacing()
                    + " blocks; lower `training-spacing`, or let a link with feedback choose it");
        } else if (heard.burstShare() > MANY_BURSTS) {
            return Optional.of("bursts of interference hit " + Units.percent(heard.burstShare())
                    + " of the time; choose another `frequency`, or a code of a lower rate");
        } else if (Math.abs(heard.carrierOffsetHz()) > 0.45 * profile.sampleRateHz() - profile.bandwidthHz() / 2
                && profile.oversample() > 1) {
            return Optional.of("the carrier is " + Units.si(heard.carrierOffsetHz(), "Hz")
                    + " off, at the edge of the sampled band; give `correction`");
        } else if (heard.isEmpty() && heard.unreadSyncs() > 1) {
            return Optional.of(Units.count(heard.unreadSyncs(), "sync field")
                    + " came with no header that could be read: the carrier is over "
                    + Units.si(Math.max(profile.bandwidthHz() / 2, FrameScanner.maxCarrierOffsetHz(profile)), "Hz")
                    + " off, or the profiles differ; check `frequency`, `correction` and `profile`");
        }
        return Optional.empty();
    }

    private static String motion(ReceiveCounters heard) {
        return "the channel fades with a Doppler shift of about " + Units.si(heard.dopplerHz(), "Hz");
    }
}
