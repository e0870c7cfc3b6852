package lowcrest.recording;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicLong;
import lowcrest.dsp.Samples;

/** A recording's samples, a number of times over. */
public final class LoopedSamples {
    private final Recording recording;
    private SampleSource reader;
    private int passesLeft;
    private final AtomicLong count = new AtomicLong();

    public LoopedSamples(Recording recording, int passes) throws IOException {
        this.recording = recording;
        reader = recording.read();
        passesLeft = passes;
    }

    /** Samples so far; any thread may ask. */
    public long count() {
        return count.get();
    }

    /** Fills the buffer as far as it can, and returns how many samples; 0 at the end. */
    public int read(Samples out) {
        try {
            int length = reader.read(out);
            if (length == 0 && --passesLeft > 0) {
                reader = recording.read();
                length = reader.read(out);
            }
            count.addAndGet(length);
            return length;
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + recording.name(), e);
        }
    }
}
