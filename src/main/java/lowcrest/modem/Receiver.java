package lowcrest.modem;

import java.util.function.Consumer;
import lowcrest.dsp.Samples;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** The whole receive chain on the caller's thread: raw samples in, checked frames out. */
public final class Receiver {
    private final Demodulator demodulator;
    private final ReceivedFrame frame;

    /** @param listener borrows each frame whose header was good, until it returns */
    public Receiver(Profile profile, Consumer<ReceivedFrame> listener) {
        this(profile, listener, null);
    }

    /** The same, with {@code detail} filled in for each frame. */
    public Receiver(Profile profile, Consumer<ReceivedFrame> listener, @Nullable FrameDetail detail) {
        frame = new ReceivedFrame(profile);
        Decoder decoder = new Decoder(profile);
        demodulator = new Demodulator(profile, new Demodulator.Output() {
            @Override
            public ReceivedFrame claim() {
                return frame;
            }

            @Override
            public void publish() {
                decoder.decode(frame);
                listener.accept(frame);
            }

            @Override
            public @Nullable FrameDetail detail() {
                return detail;
            }
        });
    }

    /** From now on no frame gets a second look, as on a slow machine. */
    public void skipRefining() {
        frame.hurried = true;
    }

    public void accept(Samples samples, int from, int count) {
        demodulator.accept(samples, from, count);
    }

    /** Reads what is still pending at the end of a stream. */
    public void flush() {
        demodulator.interrupt(0);
    }
}
