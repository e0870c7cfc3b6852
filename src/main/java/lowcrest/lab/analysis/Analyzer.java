package lowcrest.lab.analysis;

import java.io.IOException;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.recording.Datatype;
import lowcrest.recording.SampleSource;

/** Reads a stream of any length once, and measures every sample of it. A file and a pipe give the same result. */
public final class Analyzer {
    /**
     * What the user may choose; whatever is empty is found from the samples.
     *
     * @param mostListed how many bursts are listed, beside being counted
     * @param removeDc whether the mean so far is subtracted before anything but DC and clipping is measured
     */
    public record Settings(
            OptionalDouble thresholdDbfs,
            OptionalInt gapSamples,
            OptionalInt fftSize,
            int mostListed,
            boolean removeDc) {}

    /** The smallest spectrum. */
    public static final int LEAST_FFT_SIZE = 16;

    /** How far the search for the noise floor looks ahead. */
    static final int STRETCH = 1 << 21;

    private final Settings settings;
    private final Datatype datatype;
    private final double sampleRateHz;
    private volatile long samplesRead;
    private volatile boolean stopped;

    public Analyzer(Settings settings, Datatype datatype, double sampleRateHz) {
        this.settings = settings;
        this.datatype = datatype;
        this.sampleRateHz = sampleRateHz;
    }

    /** May be called from any thread. */
    public long samplesRead() {
        return samplesRead;
    }

    /** Ends the stream early, from any thread. */
    public void stop() {
        stopped = true;
    }

    public boolean wasStopped() {
        return stopped;
    }

    public Analysis analyze(SampleSource source) throws IOException {
        Samples x = new Samples(STRETCH);
        StoredValues stored = new StoredValues(datatype.lowest(), datatype.highest());
        int count = fill(source, x, 0, stored);
        Meters meters = new Meters(settings.fftSize().orElse(fftSizeFor(count)), count, settings.mostListed());
        double halfCount = datatype.isInteger() ? 0.5 / datatype.fullScale() : 0;
        BurstFinder finder = new BurstFinder(count, 2 * halfCount * halfCount, settings, meters);
        int held = 0;
        while (count == STRETCH) {
            int done = finder.cut(x, held, count, /* last= */ false);
            held = count - done;
            x.copyTo(done, x, 0, held);
            count = fill(source, x, held, stored);
        }
        finder.cut(x, held, count, /* last= */ true);
        return meters.result(stored, finder, sampleRateHz);
    }

    /** Reads until the buffer is full or the stream ends, and returns how many samples the buffer holds. */
    private int fill(SampleSource source, Samples x, int held, StoredValues stored) throws IOException {
        int count = held;
        for (boolean more = true; more && count < STRETCH && !stopped; ) {
            int wanted = Math.min(4 * StoredValues.RUN, STRETCH - count);
            int end = count + source.read(x, count, wanted);
            more = end == count + wanted;
            for (int at = count; at < end; at += StoredValues.RUN) {
                stored.add(x, at, Math.min(end, at + StoredValues.RUN));
            }
            count = end;
            samplesRead = stored.samples();
        }
        if (settings.removeDc()) {
            Analysis.Dc dc = stored.dc();
            Arithmetic.affine(x, held, 1, 0, 0, 1, (float) -dc.i(), (float) -dc.q(), x, held, count - held);
        }
        return count;
    }

    /** About as many bins as segments, from 256 to 2048, but no more than there are samples. */
    private static int fftSizeFor(int samples) {
        int balanced = Math.max(256, 2 * Integer.highestOneBit((int) Math.sqrt(samples)));
        return Math.max(LEAST_FFT_SIZE, Math.min(balanced, Integer.highestOneBit(samples)));
    }
}
