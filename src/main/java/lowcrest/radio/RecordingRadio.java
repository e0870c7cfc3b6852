package lowcrest.radio;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import lowcrest.dsp.Samples;
import lowcrest.recording.SampleReader;
import lowcrest.recording.SampleWriter;
import org.jspecify.annotations.Nullable;

/** A recording in a radio's place: it either keeps what is sent, or replays what it holds. */
public final class RecordingRadio implements Radio {
    private final @Nullable SampleWriter writer;
    private final @Nullable SampleReader reader;
    private final Retuner retuner;
    private final Samples buffer = new Samples(SampleReader.MAX_RUN);
    private boolean wanted = true;

    private RecordingRadio(@Nullable SampleWriter writer, @Nullable SampleReader reader, Retuner retuner) {
        this.retuner = retuner;
        this.writer = writer;
        this.reader = reader;
    }

    public static Radio writing(SampleWriter writer) {
        return new RecordingRadio(writer, null, new Retuner(Direction.TRANSMIT, 1, 1, 0));
    }

    /** Replays a recording made at {@code rateHz}, at the rate and with the tuning offset of the settings. */
    public static Radio replaying(String name, SampleReader reader, double rateHz, RadioSettings settings) {
        TuningPlan.requireRoom(name, rateHz, settings);
        return new RecordingRadio(
                null,
                reader,
                new Retuner(
                        Direction.RECEIVE,
                        settings.rateHz(),
                        rateHz,
                        settings.hardware().offsetHz()));
    }

    @Override
    public void transmit(Samples frame, int count) {
        Objects.requireNonNull(writer, "this recording is open for replay").write(frame, count);
    }

    @Override
    public void idle(int count) {
        for (int done = 0; done < count; done += buffer.capacity()) {
            transmit(buffer, Math.min(buffer.capacity(), count - done));
        }
    }

    @Override
    public void endTransmission() {}

    @Override
    public void startReceiving(SampleListener listener) {
        SampleReader source = Objects.requireNonNull(reader, "this recording is open for writing");
        Thread thread = new Thread(() -> listener.ended(replay(source, listener)), "lowcrest-replay");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public boolean isLive() {
        return false;
    }

    private @Nullable RuntimeException replay(SampleReader source, SampleListener listener) {
        try {
            Retuner.Sink sink = (samples, from, count) -> wanted = listener.samples(samples, count);
            for (int count = source.read(buffer); count > 0 && wanted; count = source.read(buffer)) {
                retuner.pass(buffer, count, sink);
            }
            return null;
        } catch (IOException e) {
            return new UncheckedIOException("cannot read the recording", e);
        } catch (RuntimeException e) {
            return e;
        }
    }
}
