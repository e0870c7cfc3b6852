package lowcrest.cli.link;

import java.util.Optional;
import lowcrest.dsp.Samples;
import lowcrest.frame.read.FrameSpotter;
import lowcrest.radio.SampleListener;
import lowcrest.station.ring.ReceiveCounters;
import org.jspecify.annotations.Nullable;

/** Looks for frames in a recording's mirror image, for as long as the receiver has found none in the recording itself. */
record MirrorWatch(FrameSpotter spotter, ReceiveCounters heard) implements SampleListener {

    @Override
    public boolean samples(Samples samples, int count) {
        spotter.accept(samples, count);
        return heard.isEmpty() && !spotter.hasSpotted();
    }

    @Override
    public void ended(@Nullable RuntimeException failure) {
        spotter.finish();
    }

    /** The cause and its cure, if only the mirror image had frames. */
    Optional<String> finding(boolean alreadySwapped) {
        return spotter.hasSpotted() && heard.isEmpty()
                ? Optional.of(
                        "not delivered: the frames are in the recording's mirror image, so I and Q are swapped or the"
                                + " spectrum is inverted; " + (alreadySwapped ? "leave out" : "add") + " --swap-iq")
                : Optional.empty();
    }
}
