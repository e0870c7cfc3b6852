package lowcrest.recording;

import java.io.IOException;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.SincInterpolator;

/**
 * Another source at another rate, with no delay: sample k is the signal at input time k·ratio, for every such time before the
 * input's end. Beyond both ends the input counts as zero.
 */
final class ResampledSource implements SampleSource {
    /** The filter's length grows with the ratio, so a greater one is reached in stages. */
    private static final double MAX_RATIO = 64;

    private static final int STAGE_RATIO = 16;
    private static final int RUN = 1 << 14;

    private final SampleSource source;
    private final double ratio;
    private final SincInterpolator interpolator;
    private final Samples line;
    /** The input index of the line's first sample. */
    private long lineStart;

    private long inputs = Long.MAX_VALUE;
    private long outputs;

    private ResampledSource(SampleSource source, double ratio) throws IOException {
        this.source = source;
        this.ratio = ratio;
        interpolator = new SincInterpolator(ratio);
        line = new Samples(2 * interpolator.reach() + RUN);
        lineStart = -interpolator.reach();
        fillFrom(interpolator.reach());
    }

    /** @param ratio inputs for each output */
    static SampleSource of(SampleSource source, double ratio) throws IOException {
        return ratio > MAX_RATIO
                ? of(new ResampledSource(source, STAGE_RATIO), ratio / STAGE_RATIO)
                : new ResampledSource(source, ratio);
    }

    @Override
    public int read(Samples out, int at, int count) throws IOException {
        for (int done = 0; done < count; done++, outputs++) {
            double time = (double) outputs * ratio;
            long n = (long) time;
            if (n + interpolator.reach() >= lineStart + line.capacity()) {
                int kept = line.capacity() - (int) (n - interpolator.reach() - lineStart);
                line.copyTo(line.capacity() - kept, line, 0, kept);
                lineStart = n - interpolator.reach();
                fillFrom(kept);
            }
            // The margin keeps a time that is the end exactly, but for rounding, from counting as before it.
            if (time * (1 + 1e-15) >= (double) inputs) {
                return done;
            }
            interpolator.interpolate(line, (int) (n - lineStart), time - (double) n, out, at + done);
        }
        return count;
    }

    private void fillFrom(int at) throws IOException {
        int wanted = line.capacity() - at;
        int count = inputs == Long.MAX_VALUE ? source.read(line, at, wanted) : 0;
        if (count < wanted) {
            inputs = Math.min(inputs, lineStart + at + count);
            line.clear(at + count, wanted - count);
        }
    }
}
