package lowcrest.lab;

import lowcrest.dsp.Samples;
import lowcrest.radio.Radio;
import lowcrest.radio.SampleListener;
import org.jspecify.annotations.Nullable;

/** For benchmarks: discards what is sent, and replays a capture from memory a number of times on the caller's thread. */
final class MemoryRadio implements Radio {
    private final Samples capture;
    private final int replays;
    private int length;

    MemoryRadio(int capacity, int replays) {
        capture = new Samples(capacity);
        this.replays = replays;
    }

    /** Fills the capture. */
    SampleListener recorder() {
        return new SampleListener() {
            @Override
            public boolean samples(Samples samples, int count) {
                samples.copyTo(0, capture, length, count);
                length += count;
                return true;
            }

            @Override
            public void ended(@Nullable RuntimeException failure) {}
        };
    }

    @Override
    public void transmit(Samples frame, int count) {}

    @Override
    public void idle(int count) {}

    @Override
    public void endTransmission() {}

    @Override
    public void startReceiving(SampleListener listener) {
        for (int n = 0; n < replays && listener.samples(capture, length); n++) {
            // The listener has taken another copy.
        }
        listener.ended(null);
    }

    @Override
    public boolean isLive() {
        return false;
    }
}
