package lowcrest.lab.analysis;

import java.io.IOException;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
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

    /** The spectra of each stretch are taken on a second thread, while this one reads and cuts the next. */
    public Analysis analyze(SampleSource source) throws IOException {
        SampleStretch[] stretches = {new SampleStretch(), new SampleStretch()};
        StoredValues stored = new StoredValues(datatype.lowest(), datatype.highest());
        int count = fill(source, stretches[0].x, 0, stored);
        int fftSize = settings.fftSize().orElse(fftSizeFor(count));
        PowerMeters powers = new PowerMeters(fftSize, count, settings.mostListed());
        SpectralMeters spectra = new SpectralMeters(fftSize);
        double halfCount = datatype.isInteger() ? 0.5 / datatype.fullScale() : 0;
        BurstFinder finder = new BurstFinder(count, 2 * halfCount * halfCount, settings, powers);
        ExecutorService thread = Executors.newSingleThreadExecutor();
        try {
            CompletableFuture<Void> taken = CompletableFuture.completedFuture(null);
            for (int turn = 0, held = 0; ; turn ^= 1) {
                SampleStretch stretch = stretches[turn];
                boolean last = count < SampleStretch.CAPACITY;
                stretch.mayHoldNan = stored.invalid().count() > 0;
                finder.cut(stretch, held, count, last);
                taken.join();
                taken = CompletableFuture.runAsync(() -> spectra.add(stretch), thread);
                if (last) {
                    break;
                }
                SampleStretch next = stretches[turn ^ 1];
                held = count - stretch.count;
                next.reset(stretch.start + stretch.count);
                stretch.x.copyTo(stretch.count, next.x, 0, held);
                count = fill(source, next.x, held, stored);
            }
            taken.join();
        } finally {
            thread.shutdown();
        }

        return new Analysis(
                stored.samples(),
                stored.invalid(),
                powers.whole,
                stored.dc(),
                stored.clipping(),
                finder.bursts(spectra.bursts.mean(sampleRateHz)),
                spectra.whole.mean(sampleRateHz),
                spectra.samples,
                powers.envelope,
                spectra.spectrogram);
    }

    /** Reads until the buffer is full or the stream ends, and returns how many samples the buffer holds. */
    private int fill(SampleSource source, Samples x, int held, StoredValues stored) throws IOException {
        int count = held;
        for (boolean more = true; more && count < x.capacity() && !stopped; ) {
            int wanted = Math.min(4 * StoredValues.RUN, x.capacity() - count);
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
