package lowcrest.radio.stream;

import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.radio.Radio;
import lowcrest.radio.Retuner;
import lowcrest.radio.SampleListener;

/** A recording in a transmitter's place: it keeps what is sent. */
public class WritingRadio implements Radio {
    private final SampleSink writer;
    private final Samples silence = new Samples(Retuner.RUN);

    public WritingRadio(SampleSink writer) {
        this.writer = writer;
    }

    @Override
    public void transmit(Samples frame, int count) {
        writer.accept(frame, count);
    }

    @Override
    public void idle(int count) {
        for (int done = 0; done < count; done += silence.capacity()) {
            writer.accept(silence, Math.min(silence.capacity(), count - done));
        }
    }

    @Override
    public void endTransmission() {}

    @Override
    public void startReceiving(SampleListener listener) {
        throw new IllegalStateException("a recording that is being written cannot be heard");
    }
}
