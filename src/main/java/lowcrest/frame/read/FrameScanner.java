package lowcrest.frame.read;

import lowcrest.dsp.Samples;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.LongSync;
import lowcrest.frame.SyncField;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.frame.estimate.TrainingAligner;
import lowcrest.frame.sync.Acquisition;
import lowcrest.frame.sync.BandFilter;
import lowcrest.frame.sync.CombSearch;
import lowcrest.frame.sync.FrameSearch;
import lowcrest.frame.sync.Intake;
import lowcrest.frame.sync.LongAcquisition;
import lowcrest.frame.sync.SyncSearch;
import lowcrest.frame.sync.ToneCanceller;
import lowcrest.frame.sync.Tuner;
import lowcrest.frame.sync.WideSearch;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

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
        /** Among bursts: the next frame may follow the last at once, with its sync field hit. */
        EXPECTING,
        AWAITING_HEADER,
        AWAITING_LONG_HEADER,
        AWAITING_BODY
    }

    private final class Steps implements Intake.Reader {
        @Override
        public long oldestNeeded() {
            return Math.min(search.earliestStart(), weak == null ? Long.MAX_VALUE : weak.search.earliestStart())
                    - 2L * slackSamples;
        }

        @Override
        public void advance() {
            FrameScanner.this.advance();
        }
    }

    /** What finds frames with a long preamble, which lasts so many samples. */
    private record Weak(CombSearch search, LongAcquisition acquisition, int preambleSamples) {}

    /** Room in the history beyond the longest frame, for the search's batch and the slack on both sides. */
    private static final int MOST_SPARE_SAMPLES = 1 << 18;

    /** Bursts are reckoned with for so many frames after the last that was hit. */
    private static final int WARY_FRAMES = 64;

    /** Meanwhile the search holds the stream to so many times the last frame's amplitude. */
    private static final double LIMIT = 1.5;

    /** A proposal with this score is a sync field beyond doubt. */
    private static final double SURE_SCORE = 0.45;

    private final Steps steps = new Steps();
    private final Listener listener;
    private final Intake intake;
    private final SyncSearch search;
    private final @Nullable Weak weak;
    private final BandFilter filter;
    private final ChannelState channel;
    private final FrameReader reader;
    private final int periodSamples;
    private final int probeSamples;
    /** Covers the most that acquisition and drift can move a read from where the search expected it. */
    private final int slackSamples;

    private State state = State.SEARCHING;
    private int waryFrames;
    private long lastEnd;
    private double lastCarrierRadPerSample;
    private double lastAmplitude;
    private long unreadSyncs;
    private long mirroredFrames;

    public FrameScanner(Profile profile, Listener listener) {
        this.listener = listener;
        periodSamples = SyncField.periodSamples(profile);
        probeSamples = FrameLayout.probeSamples(profile, /* longPreamble= */ false);
        int longest = FrameLayout.maxSamples(profile);
        slackSamples =
                profile.fftSize() / 2 + (int) (longest * TrainingAligner.MAX_CLOCK_ERROR) + 4 * profile.oversample();
        ToneCanceller tones = new ToneCanceller(profile);
        intake = new Intake(
                longest + Math.min(longest / 2, MOST_SPARE_SAMPLES),
                2 * slackSamples + periodSamples + (LongSync.suits(profile) ? CombSearch.mostDoubtSamples(profile) : 0),
                profile.oversample(),
                tones);
        channel = new ChannelState(profile.subcarriers());
        filter = new BandFilter(profile, intake.history, intake.dc);
        search = WideSearch.suits(profile)
                ? new WideSearch(profile, intake)
                : new FrameSearch(profile, intake.history, filter);
        Tuner tuner = new Tuner(intake, profile);
        reader = new FrameReader(profile, tuner, filter, tones);
        weak = LongSync.suits(profile)
                ? new Weak(
                        new CombSearch(profile, intake.history, filter),
                        new LongAcquisition(profile, tuner),
                        FrameLayout.probeSamples(profile, /* longPreamble= */ true))
                : null;
        restartAt(0);
    }

    /** The largest carrier offset that is searched for any frame. A strong one is found up to half a bandwidth off. */
    public static double maxCarrierOffsetHz(Profile profile) {
        return WideSearch.suits(profile)
                ? WideSearch.reachHz(profile)
                : Acquisition.maxOffsetBandwidths(profile) * profile.bandwidthHz();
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

    /** Clear sync fields after which no header could be read. */
    public long unreadSyncs() {
        return unreadSyncs;
    }

    /** Those of them whose header was good with I and Q exchanged. */
    public long mirroredFrames() {
        return mirroredFrames;
    }

    private void restartAt(long position) {
        intake.restartAt(position);
        searchFrom(position);
        state = State.SEARCHING;
    }

    private void searchFrom(long position) {
        search.restartAt(position - periodSamples);
        if (weak != null) {
            weak.search.restartAt(position - periodSamples);
        }
    }

    private void advance() {
        while (true) {
            if (state == State.SEARCHING && search.scan()) {
                state = State.AWAITING_HEADER;
            } else if (state == State.SEARCHING && weak != null && weak.search.scan()) {
                state = State.AWAITING_LONG_HEADER;
            } else if (state == State.AWAITING_LONG_HEADER
                    && weak != null
                    && hasArrived(weak.search.latestStart() + weak.preambleSamples)) {
                state = reader.readHeader(weak.search, weak.acquisition) ? State.AWAITING_BODY : State.SEARCHING;
                if (state == State.SEARCHING) {
                    weak.search.reject();
                }
            } else if (state == State.AWAITING_HEADER && hasArrived(search.start() + probeSamples)) {
                state = readProposedHeader() ? State.AWAITING_BODY : State.SEARCHING;
                if (state == State.SEARCHING) {
                    search.reject();
                }
            } else if (state == State.EXPECTING && hasArrived(lastEnd + probeSamples)) {
                state = readExpectedHeader() ? State.AWAITING_BODY : State.SEARCHING;
            } else if (state == State.AWAITING_BODY && hasArrived(reader.end())) {
                readBody();
            } else {
                return;
            }
        }
    }

    private boolean readProposedHeader() {
        boolean sure = search.score() > SURE_SCORE;
        if (reader.readHeader(search, /* far= */ false)
                || (waryFrames > 0 && readHeaderLikeLast(search.start()))
                || (sure && reader.readHeader(search, /* far= */ true))) {
            return true;
        }
        unreadSyncs += sure ? 1 : 0;
        mirroredFrames += sure && reader.isMirrored(search) ? 1 : 0;
        return false;
    }

    /** A frame that was not whole may hide others, so its span is searched before the place just after it is tried. */
    private boolean readExpectedHeader() {
        long hiddenBefore = lastEnd - 2L * periodSamples;
        while (search.earliestStart() < hiddenBefore && search.scan() && search.start() < hiddenBefore) {
            if (readProposedHeader()) {
                return true;
            }
            search.reject();
        }
        search.restartAt(hiddenBefore);
        return readHeaderLikeLast(lastEnd);
    }

    private boolean readHeaderLikeLast(long roughStart) {
        return reader.readHeader(roughStart, lastCarrierRadPerSample, lastAmplitude);
    }

    private void readBody() {
        boolean whole = reader.readTraining();
        listener.frame(reader);
        // If samples went missing unannounced, the next frame has begun inside this one's span.
        searchFrom(whole ? reader.end() : reader.start() + probeSamples);
        waryFrames = reader.wasHit() ? WARY_FRAMES : Math.max(0, waryFrames - 1);
        if (waryFrames > 0) {
            reader.describeChannel(channel);
            lastAmplitude = Math.sqrt(channel.meanGain() + channel.meanNoise());
            lastCarrierRadPerSample = reader.carrierRadPerSample();
            lastEnd = reader.end()
                    + Math.round(-1e-6 * reader.clockOffsetPpm() * (double) (reader.end() - reader.start()));
        }
        filter.limitTo(waryFrames > 0 ? LIMIT * lastAmplitude : Double.POSITIVE_INFINITY);
        state = waryFrames > 0 ? State.EXPECTING : State.SEARCHING;
    }

    private boolean hasArrived(long position) {
        return position + slackSamples <= intake.end();
    }
}
