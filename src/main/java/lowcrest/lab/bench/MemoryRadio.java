package lowcrest.lab.bench;

import java.util.function.Consumer;
import lowcrest.dsp.Samples;
import lowcrest.radio.Radio;
import lowcrest.radio.SampleListener;
import lowcrest.recording.SampleFormat;

/** An 8-bit radio for benchmarks. It converts what is sent and discards it, and receives on the caller's thread. */
final class MemoryRadio implements Radio {
    static final int BITS = 8;

    private final byte[] bytes = new byte[2 * LoopedSamples.RUN];
    private final boolean live;
    private final Consumer<SampleListener> reception;

    /** @param reception gives the listener the whole stream */
    MemoryRadio(boolean live, Consumer<SampleListener> reception) {
        this.live = live;
        this.reception = reception;
    }

    /** One that plays a capture so many times, as fast as it is taken. */
    static MemoryRadio replaying(LoopedSamples capture, int times) {
        long total = (long) times * capture.length();
        return new MemoryRadio(
                /* live= */ false, listener -> {
                    long position = 0;
                    while (position < total
                            && capture.play(position, (int) Math.min(LoopedSamples.RUN, total - position), listener)) {
                        position += LoopedSamples.RUN;
                    }
                });
    }

    @Override
    public void transmit(Samples frame, int count) {
        for (int done = 0; done < count; done += LoopedSamples.RUN) {
            SampleFormat.CS8.encode(frame, done, Math.min(LoopedSamples.RUN, count - done), bytes);
        }
    }

    @Override
    public void idle(int count) {}

    @Override
    public void endTransmission() {}

    @Override
    public void startReceiving(SampleListener listener) {
        reception.accept(listener);
        listener.ended(null);
    }

    @Override
    public boolean isRealTime() {
        return live;
    }
}
