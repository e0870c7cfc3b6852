package lowcrest.lab;

import lowcrest.dsp.Samples;
import lowcrest.radio.Radio;
import lowcrest.radio.SampleListener;

/** For benchmarks: discards what is sent, and replays a capture from memory a number of times on the caller's thread. */
final class MemoryRadio implements Radio {
    private final int replays;
    private Samples capture = new Samples(0);
    private int length;

    MemoryRadio(int replays) {
        this.replays = replays;
    }

    /** Adds to the capture. */
    void capture(Samples samples, int count) {
        if (length + count > capture.capacity()) {
            Samples larger = new Samples(2 * (length + count));
            capture.copyTo(0, larger, 0, length);
            capture = larger;
        }
        samples.copyTo(0, capture, length, count);
        length += count;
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
