package lowcrest.lab.bench;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.link.FeedbackSink;
import lowcrest.link.LinkReceiver;
import lowcrest.modem.ReceivedFrame;
import lowcrest.radio.Radio;
import lowcrest.radio.SampleListener;
import lowcrest.recording.SampleFormat;
import lowcrest.station.ReceiveNode;
import lowcrest.station.Station;
import lowcrest.station.Threading;
import lowcrest.station.ring.Breaker;
import lowcrest.waveform.Profile;

/**
 * An 8-bit radio for benchmarks. It converts what is sent and discards it, and receives on the caller's thread.
 *
 * @param reception gives the listener the whole stream
 */
record MemoryRadio(boolean isRealTime, Consumer<SampleListener> reception) implements Radio {
    static final int BITS = 8;

    /** Never read, so all may share it. */
    private static final byte[] DISCARDED = new byte[2 * EightBitLoop.RUN];

    /** Returns a radio that only discards what is sent. */
    static MemoryRadio discarding() {
        return new MemoryRadio(/* isRealTime= */ false, listener -> {});
    }

    /** Returns a radio that plays so many samples of a loop as fast as they are taken, or until it is told that time is over. */
    static MemoryRadio replaying(EightBitLoop capture, long total, BooleanSupplier over) {
        Consumer<SampleListener> reception = listener -> {
            long at = 0;
            while (at < total
                    && !over.getAsBoolean()
                    && capture.play(at, (int) Math.min(EightBitLoop.RUN, total - at), listener)) {
                at += EightBitLoop.RUN;
            }
        };
        return new MemoryRadio(/* isRealTime= */ false, reception);
    }

    /** Returns a receiving node on this radio, which drops its datagrams and sends no feedback. */
    ReceiveNode receiver(Profile profile, Consumer<ReceivedFrame> observer, Threading threading) {
        LinkReceiver link = new LinkReceiver(profile, (number, data, at, length) -> {}, FeedbackSink.NONE);
        Station listener = new Station(profile, this, threading, new Breaker());
        return new ReceiveNode(listener, link, SampleSink.NONE, observer, null);
    }

    @Override
    public void transmit(Samples frame, int count) {
        for (int done = 0; done < count; done += EightBitLoop.RUN) {
            SampleFormat.CS8.encode(frame, done, Math.min(EightBitLoop.RUN, count - done), DISCARDED);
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
}
