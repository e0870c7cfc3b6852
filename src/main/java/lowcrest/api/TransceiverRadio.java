package lowcrest.api;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import lowcrest.dsp.Samples;
import lowcrest.fault.Bug;
import lowcrest.radio.Radio;
import lowcrest.radio.SampleListener;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** A caller's {@link Transceiver} as the radio of a station. */
final class TransceiverRadio implements Radio {
    private static final int RUN_SAMPLES = 8192;

    private final Transceiver own;
    private final Iq silence = Iq.zeros(RUN_SAMPLES);
    private final Iq outgoing = Iq.zeros(RUN_SAMPLES);
    private volatile boolean receiving;
    private volatile CompletableFuture<Void> reader = CompletableFuture.completedFuture(null);

    TransceiverRadio(Transceiver own) {
        this.own = own;
    }

    @Override
    public void transmit(Samples frame, int count) {
        try {
            for (int done = 0; done < count; done += RUN_SAMPLES) {
                int length = Math.min(RUN_SAMPLES, count - done);
                frame.copyTo(done, outgoing.samples, 0, length);
                own.transmit(outgoing, length);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void idle(int count) {
        for (int done = 0; done < count; done += RUN_SAMPLES) {
            transmit(silence.samples, Math.min(RUN_SAMPLES, count - done));
        }
    }

    @Override
    public void endTransmission() {
        Uncheck.run(own::endBurst);
    }

    @Override
    public void halt() {
        own.halt();
    }

    @Override
    public void startReceiving(SampleListener listener) {
        receiving = true;
        reader = CompletableFuture.runAsync(
                () -> listener.ended(read(listener)), task -> new Thread(task, "lowcrest-receive").start());
    }

    @Override
    public void stopReceiving() {
        receiving = false;
        reader.join();
    }

    @Override
    public void close() {
        stopReceiving();
    }

    @Override
    public boolean isRealTime() {
        return own.isRealTime();
    }

    /** Passes on samples until either side stops, and returns the failure if there was one. */
    private @Nullable RuntimeException read(SampleListener listener) {
        try {
            Iq buffer = Iq.zeros(RUN_SAMPLES);
            for (long overruns = own.overruns(); receiving; ) {
                int count = own.receive(buffer);
                long fresh = own.overruns() - overruns;
                if (fresh > 0) {
                    overruns += fresh;
                    listener.overran(fresh);
                    listener.gap();
                }
                if (count < 0 || !listener.samples(buffer.samples, count)) {
                    break;
                }
            }
            return null;
        } catch (IOException e) {
            return new UncheckedIOException(e);
        } catch (RuntimeException | Error e) {
            return Bug.unchecked(e);
        }
    }
}
