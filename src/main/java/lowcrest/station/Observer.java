package lowcrest.station;

import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import lowcrest.radio.Radio;
import lowcrest.station.learn.OwnFrames;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.station.watch.Watch;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** A local receiver that hears a sender's amplifier. Its samples are searched on a thread of their own. It never sets a gain. */
final class Observer implements AutoCloseable {
    private static final long POLL_NS = 2_000_000;

    private final Profile profile;
    private final Radio radio;
    private final OwnFrames frames;
    private @Nullable SampleRing ring;

    Observer(Profile profile, Radio radio, OwnFrames frames) {
        this.profile = profile;
        this.radio = radio;
        this.frames = frames;
    }

    /** Returns once it has measured its noise, so nothing may be sent before then. If the radio fails, so does the station's run. */
    void start(Station station) {
        Consumer<SampleRing.Block> search = block -> {
            if (block.afterGap) {
                frames.gap();
            }
            frames.accept(block.samples, block.count);
        };
        ring = new SampleRing(
                radio.isRealTime(),
                profile.sampleRateHz(),
                search,
                new ReceiveCounters(),
                station.threading.watchedBy(Watch.NONE),
                station.breaker);
        ring.start();
        radio.startReceiving(ring);
        while (!frames.knowsNoise() && !station.isStopped()) {
            station.breaker.check();
            LockSupport.parkNanos(this, POLL_NS);
        }
    }

    @Override
    public void close() {
        if (ring != null) {
            radio.stopReceiving();
            ring.close();
        }
    }
}
