package lowcrest.frame.read;

import lowcrest.dsp.Samples;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.SyncField;
import lowcrest.frame.estimate.TrainingAligner;
import lowcrest.frame.sync.Acquisition;
import lowcrest.frame.sync.BandFilter;
import lowcrest.frame.sync.FrameSearch;
import lowcrest.frame.sync.Intake;
import lowcrest.frame.sync.ToneCanceller;
import lowcrest.frame.sync.Tuner;
import lowcrest.waveform.Profile;

/**
 * Finds the frames in a stream of raw samples. A frame is read only once all of it has arrived, so that every block profits
 * from the training after it too.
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

    private final class Steps implements Intake.Reader {
        @Override
        public long oldestNeeded() {
            return search.earliestStart() - 2L * slackSamples;
        }

        @Override
        public void advance() {
            FrameScanner.this.advance();
        }
    }

    /** Room in the history beyond the longest frame, for the search's batch and the slack on both sides. */
    private static final int MOST_SPARE_SAMPLES = 1 << 18;

    private final Steps steps = new Steps();
    private final Listener listener;
    private final Intake intake;
    private final FrameSearch search;
    private final FrameReader reader;
    private final int periodSamples;
    private final int probeSamples;
    /** Covers the most that acquisition and drift can move a read from where the search expected it. */
    private final int slackSamples;

    private State state = State.SEARCHING;

    public FrameScanner(Profile profile, Listener listener) {
        this.listener = listener;
        periodSamples = SyncField.periodSamples(profile);
        probeSamples = new FrameLayout(profile).samples();
        int longest = FrameLayout.maxSamples(profile);
        slackSamples =
                profile.fftSize() / 2 + (int) (longest * TrainingAligner.MAX_CLOCK_ERROR) + 4 * profile.oversample();
        ToneCanceller tones = new ToneCanceller(profile);
        intake = new Intake(
                longest + Math.min(longest / 2, MOST_SPARE_SAMPLES),
                2 * slackSamples + periodSamples,
                profile.oversample(),
                tones);
        BandFilter filter = new BandFilter(profile, intake.history, intake.dc);
        search = new FrameSearch(profile, intake.history, filter);
        reader = new FrameReader(profile, new Tuner(intake), filter, tones);
        restartAt(0);
    }

    /** The largest carrier offset that is searched. */
    public static double maxCarrierOffsetHz(Profile profile) {
        return Acquisition.maxOffsetBandwidths(profile) * profile.bandwidthHz();
    }

    public void accept(Samples samples, int from, int count) {
        intake.accept(samples, from, count, steps);
    }

    /** Reads what is still pending, and goes on after a gap of so many samples; zero at the end of the stream. */
    public void interrupt(long lostSamples) {
        long end = intake.end();
        intake.flush(steps);
        if (state == State.AWAITING_BODY) {
            listener.cutShort(reader.header(), reader.start());
        }
        restartAt(end + lostSamples);
    }

    /** Samples that were NaN, infinite or absurdly large, and were blanked. */
    public long unusableSamples() {
        return intake.unusableSamples();
    }

    private void restartAt(long position) {
        intake.restartAt(position);
        search.restartAt(position - periodSamples);
        state = State.SEARCHING;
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
        return position + slackSamples <= intake.end();
    }
}
