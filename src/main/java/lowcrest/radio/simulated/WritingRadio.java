package lowcrest.radio.simulated;

import lowcrest.dsp.Samples;
import lowcrest.radio.Radio;
import lowcrest.radio.Retuner;
import lowcrest.radio.SampleListener;
import lowcrest.recording.RecordingWriter;

/** A recording in a transmitter's place: it keeps what is sent. */
public final class WritingRadio implements Radio {
    private final RecordingWriter writer;
    private final Samples silence = new Samples(Retuner.RUN);

    public WritingRadio(RecordingWriter writer) {
        this.writer = writer;
    }

    @Override
    public void transmit(Samples frame, int count) {
        writer.write(frame, count);
    }

    @Override
    public void idle(int count) {
        for (int done = 0; done < count; done += silence.capacity()) {
            writer.write(silence, Math.min(silence.capacity(), count - done));
        }
    }

    @Override
    public void endTransmission() {}

    @Override
    public void startReceiving(SampleListener listener) {
        throw new IllegalStateException("a recording that is being written cannot be heard");
    }

    @Override
    public boolean isRealTime() {
        return false;
    }
}
