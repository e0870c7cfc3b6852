package lowcrest.frame.sync;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import org.jspecify.annotations.Nullable;

/**
 * Where a receiver's samples come in: it keeps the recent ones, follows their DC, and blanks those that are not numbers. It
 * works on fixed runs counted from the stream's start, so how the caller cuts the stream changes nothing.
 */
public final class Intake {
    /** What works on the samples. */
    public interface Reader {
        /** No position before this will be read again. */
        long oldestNeeded();

        /** Goes as far as the samples now allow. */
        void advance();
    }

    public final SampleHistory history;
    public final DcTracker dc = new DcTracker();
    private final @Nullable ToneCanceller tones;
    private final int runSamples;
    private final int marginSamples;
    private int inRun;
    private long unusableSamples;

    /**
     * Keeps up to {@code capacity} samples.
     *
     * @param marginSamples how far a reader may look before the stream's start and past its end
     */
    public Intake(int capacity, int marginSamples, int oversample) {
        this(capacity, marginSamples, oversample, null);
    }

    /** The same, with tones taken out of each run before anything else sees it. */
    public Intake(int capacity, int marginSamples, int oversample, @Nullable ToneCanceller tones) {
        this.tones = tones;
        this.marginSamples = marginSamples;
        history = new SampleHistory(capacity, marginSamples);
        runSamples = DcTracker.RUN_CHIPS * oversample;
    }

    public void restartAt(long position) {
        history.restartAt(position);
        inRun = 0;
        if (tones != null) {
            tones.restart();
        }
    }

    /** The position after the last sample that can be read. */
    public long end() {
        return history.end();
    }

    public void accept(Samples samples, int from, int count, Reader reader) {
        for (int done = 0; done < count; ) {
            int length = Math.min(count - done, runSamples - inRun);
            int at = extend(length, reader);
            samples.copyTo(from + done, history.samples, at, length);
            done += length;
            inRun += length;
            if (inRun == runSamples) {
                inRun = 0;
                int run = at + length - runSamples;
                if (tones != null) {
                    tones.clean(history.samples, run);
                }
                if (!dc.update(history.samples, run, runSamples)) {
                    blankUnusable(run, runSamples);
                } else if (tones != null) {
                    tones.watch(history.samples, run, dc.lastSum());
                }
                reader.advance();
            }
        }
    }

    /** Ends the stream with a margin of silence, so that the reader can finish. It must be restarted to go on. */
    public void flush(Reader reader) {
        int run = history.index(history.end()) - inRun;
        if (tones != null) {
            tones.finish(history.samples, run, inRun);
        }
        blankUnusable(run, inRun);
        int at = extend(marginSamples, reader);
        Arrays.fill(history.samples.re, at, at + marginSamples, dc.re());
        Arrays.fill(history.samples.im, at, at + marginSamples, dc.im());
        reader.advance();
    }

    /** The samples from a position, less their DC. */
    public void read(long position, int count, Samples out) {
        Arithmetic.affine(history.samples, history.index(position), 1, 0, 0, 1, -dc.re(), -dc.im(), out, 0, count);
    }

    /** Samples that were NaN, infinite or absurdly large, and were blanked. */
    public long unusableSamples() {
        return unusableSamples;
    }

    private int extend(int count, Reader reader) {
        return history.extend(count, Math.min(reader.oldestNeeded(), history.end() - runSamples));
    }

    private void blankUnusable(int from, int count) {
        for (int n = from; n < from + count; n++) {
            if (!(history.samples.power(n) < 1e34f)) {
                history.samples.re[n] = dc.re();
                history.samples.im[n] = dc.im();
                unusableSamples++;
            }
        }
    }
}
