package lowcrest.frame;

import java.util.Arrays;
import lowcrest.dsp.Samples;
import lowcrest.waveform.Profile;

/**
 * Finds the frames in a stream of raw samples. It works on fixed runs counted from the stream's start, so how the caller
 * cuts the stream changes nothing. A frame is read only once all of it has arrived, so that every block profits from the
 * training after it too.
 */
public final class FrameScanner {
    /** Hears of every frame whose header was good. */
    public interface Listener {
        void frame(FrameReader reader);

        /** The stream ended or broke before this frame did. */
        void cutShort(FrameHeader header, long start);
    }

    private enum State {
        SEARCHING,
        AWAITING_HEADER,
        AWAITING_BODY
    }

    private final Listener listener;
    private final SampleHistory history;
    private final DcTracker dc = new DcTracker();
    private final FrameSearch search;
    private final FrameReader reader;
    private final int runSamples;
    private final int periodSamples;
    private final int probeSamples;
    /** Covers the most that acquisition and drift can move a read from where the search expected it. */
    private final int slackSamples;

    private State state = State.SEARCHING;
    private int inRun;
    private long unusableSamples;

    public FrameScanner(Profile profile, Listener listener) {
        this.listener = listener;
        runSamples = DcTracker.RUN_CHIPS * profile.oversample();
        periodSamples = SyncField.periodSamples(profile);
        probeSamples = new FrameLayout(profile).samples();
        int longest = FrameLayout.maxSamples(profile);
        slackSamples =
                profile.fftSize() / 2 + (int) (longest * TrainingAligner.MAX_CLOCK_ERROR) + 4 * profile.oversample();
        history = new SampleHistory(longest + longest / 2, 2 * slackSamples + periodSamples);
        BandFilter filter = new BandFilter(profile, history, dc);
        search = new FrameSearch(profile, history, filter);
        reader = new FrameReader(profile, new Tuner(history, dc), filter);
        restartAt(0);
    }

    /** The largest carrier offset that is searched. */
    public static double maxCarrierOffsetHz(Profile profile) {
        return Acquisition.maxOffsetBandwidths(profile) * profile.bandwidthHz();
    }

    public void accept(Samples samples, int from, int count) {
        for (int done = 0; done < count; ) {
            int length = Math.min(count - done, runSamples - inRun);
            int at = extend(length);
            samples.copyTo(from + done, history.samples, at, length);
            done += length;
            inRun += length;
            if (inRun == runSamples) {
                inRun = 0;
                int run = at + length - runSamples;
                if (!dc.update(history.samples, run, runSamples)) {
                    blankUnusable(run, runSamples);
                }
                advance();
            }
        }
    }

    /** Reads what is still pending, and goes on after a gap of so many samples; zero at the end of the stream. */
    public void interrupt(long lostSamples) {
        long end = history.end();
        blankUnusable(history.index(end) - inRun, inRun);
        int padding = 2 * slackSamples + periodSamples;
        int at = extend(padding);
        Arrays.fill(history.samples.re, at, at + padding, dc.re());
        Arrays.fill(history.samples.im, at, at + padding, dc.im());
        advance();
        if (state == State.AWAITING_BODY) {
            listener.cutShort(reader.header(), reader.start());
        }
        restartAt(end + lostSamples);
    }

    /** Samples that were NaN, infinite or absurdly large, and were blanked. */
    public long unusableSamples() {
        return unusableSamples;
    }

    private void restartAt(long position) {
        history.restartAt(position);
        search.restartAt(position - periodSamples);
        state = State.SEARCHING;
        inRun = 0;
    }

    private int extend(int count) {
        return history.extend(count, Math.min(search.earliestStart() - 2L * slackSamples, history.end() - runSamples));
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

    private void advance() {
        while (true) {
            if (state == State.SEARCHING && search.scan()) {
                state = State.AWAITING_HEADER;
            } else if (state == State.AWAITING_HEADER && hasArrived(search.start() + probeSamples)) {
                state = reader.readHeader(search.start(), search.turnRad()) ? State.AWAITING_BODY : State.SEARCHING;
                if (state == State.SEARCHING) {
                    search.reject();
                }
            } else if (state == State.AWAITING_BODY && hasArrived(reader.end())) {
                // If samples went missing unannounced, the next frame has begun inside this one's span.
                boolean whole = reader.readTraining();
                listener.frame(reader);
                search.restartAt((whole ? reader.end() : reader.start() + probeSamples) - periodSamples);
                state = State.SEARCHING;
            } else {
                return;
            }
        }
    }

    private boolean hasArrived(long position) {
        return position + slackSamples <= history.end();
    }
}
