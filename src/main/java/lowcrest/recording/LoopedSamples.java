package lowcrest.recording;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicLong;
import lowcrest.dsp.Samples;

/** A recording's samples, a number of times over, held to the ±1 that a converter can take. */
public final class LoopedSamples {
    private final Recording recording;
    private SampleSource reader;
    private int passesLeft;
    private final AtomicLong count = new AtomicLong();
    private long clipped;

    public LoopedSamples(Recording recording, int passes) throws IOException {
        this.recording = recording;
        reader = recording.read();
        passesLeft = passes;
    }

    /** Samples so far; any thread may ask. */
    public long count() {
        return count.get();
    }

    /** Those that were beyond full scale, or no number. */
    public long clipped() {
        return clipped;
    }

    /** Fills the buffer as far as it can, and returns how many samples; 0 at the end. */
    public int read(Samples out) {
        try {
            int length = reader.read(out);
            if (length == 0 && --passesLeft > 0) {
                reader = recording.read();
                length = reader.read(out);
            }
            for (int n = 0; n < length; n++) {
                if (!(Math.abs(out.re[n]) <= 1 && Math.abs(out.im[n]) <= 1)) {
                    out.re[n] = clamp(out.re[n]);
                    out.im[n] = clamp(out.im[n]);
                    clipped++;
                }
            }
            count.addAndGet(length);
            return length;
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + recording.name(), e);
        }
    }

    private static float clamp(float value) {
        return Float.isNaN(value) ? 0 : Math.max(-1, Math.min(1, value));
    }
}
