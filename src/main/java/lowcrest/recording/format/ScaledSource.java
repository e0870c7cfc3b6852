package lowcrest.recording.format;

import java.io.IOException;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.recording.SampleSource;

/** Samples times a factor. */
record ScaledSource(SampleSource source, float factor) implements SampleSource {
    @Override
    public int read(Samples out, int at, int count) throws IOException {
        int length = source.read(out, at, count);
        Arithmetic.scale(out, at, factor, out, at, length);
        return length;
    }

    @Override
    public long skip(long count) throws IOException {
        return source.skip(count);
    }
}
