package lowcrest.wifi;

import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;
import lowcrest.dsp.Samples;
import lowcrest.frame.sync.Intake;
import lowcrest.frame.sync.Tuner;
import lowcrest.wifi.WifiFrame.Standard;

/**
 * Finds and decodes the 802.11a/g frames in a stream at 20 MS/s, in order. Only a good FCS vouches for a frame's length: after
 * any other the search goes on from its SIGNAL field, so a frame that starts inside a weak or false one is still found.
 */
public final class WifiReceiver {
    public static final double SAMPLE_RATE_HZ = 20e6;
    /** From the outer edge of subcarrier −26 to that of 26. */
    public static final double BANDWIDTH_HZ = SAMPLE_RATE_HZ * Layout.BAND / Layout.BINS;

    /** From a proposed start to the last sample that reading its header can touch. */
    private static final int HEADER_REACH = Synchroniser.REACH + Layout.start(Signal.SYMBOLS) + SymbolReader.MAX_DRIFT;

    private static final int BODY_SLACK = SymbolReader.MAX_DRIFT + PeakMeter.TAPS;
    /** A later standard has a short training field of its own after its header, which must not pass for a frame's. */
    private static final int LATER_PREAMBLE = Layout.start(Signal.SYMBOLS + 1);

    private enum State {
        SEARCHING,
        AWAITING_HEADER,
        AWAITING_BODY
    }

    private final class Steps implements Intake.Reader {
        @Override
        public long oldestNeeded() {
            return search.earliestStart() - 2L * Synchroniser.REACH;
        }

        @Override
        public void advance() {
            while (step()) {
                // Each step leaves the state for the next.
            }
        }
    }

    private final Consumer<WifiFrame> listener;
    private final Intake intake = new Intake(2 * Layout.start(Layout.MAX_SYMBOLS), HEADER_REACH, 1);
    private final Steps steps = new Steps();
    private final PreambleSearch search = new PreambleSearch(intake);
    private final Tuner tuner = new Tuner(intake);
    private final Synchroniser synchroniser = new Synchroniser(tuner);
    private final PeakMeter peaks = new PeakMeter(intake);
    private final WifiFrame frame = new WifiFrame();
    private final PayloadReader payload;

    private State state = State.SEARCHING;
    private long streamEnd = Long.MAX_VALUE;
    private long framesCutShort;
    private long unreadableHeaders;

    public WifiReceiver(Consumer<WifiFrame> listener) {
        this(listener, EnumSet.allOf(Aid.class));
    }

    WifiReceiver(Consumer<WifiFrame> listener, Set<Aid> aids) {
        this.listener = listener;
        payload = new PayloadReader(tuner, synchroniser, aids);
        intake.restartAt(0);
        search.restartAt(-Layout.LONG_FIELD);
    }

    public void accept(Samples samples, int from, int count) {
        intake.accept(samples, from, count, steps);
    }

    /** Reads what is still pending at the end of the stream. */
    public void finish() {
        streamEnd = intake.end();
        intake.flush(steps);
    }

    /** Frames that outlasted the stream. */
    public long framesCutShort() {
        return framesCutShort;
    }

    /** Preambles that no valid SIGNAL field followed. */
    public long unreadableHeaders() {
        return unreadableHeaders;
    }

    /** Samples that were NaN, infinite or absurdly large, and were blanked. */
    public long unusableSamples() {
        return intake.unusableSamples();
    }

    private boolean step() {
        if (state == State.SEARCHING && search.scan()) {
            state = State.AWAITING_HEADER;
        } else if (state == State.AWAITING_HEADER && search.start() + HEADER_REACH <= intake.end()) {
            readHeader();
        } else if (state == State.AWAITING_BODY && frame.start + frame.samples - Layout.PREFIX > streamEnd) {
            framesCutShort++;
            resumeAt(Layout.SIGNAL);
        } else if (state == State.AWAITING_BODY && frame.start + frame.samples + BODY_SLACK <= intake.end()) {
            readBody();
        } else {
            return false;
        }
        return true;
    }

    private void readHeader() {
        if (!synchroniser.acquire(search.start(), search.radPerSample())) {
            search.reject();
            state = State.SEARCHING;
            return;
        }
        frame.start = tuner.frameStart;
        if (!payload.readSignal()) {
            boolean cut = frame.start + Layout.start(1) > streamEnd;
            framesCutShort += cut ? 1 : 0;
            unreadableHeaders += cut ? 0 : 1;
            resumeAt(Layout.LONG_FIELD);
            return;
        }
        frame.standard = payload.signal.standard;
        frame.rate = payload.signal.rate;
        frame.length = payload.signal.length;
        frame.samples = Layout.start(1 + frame.rate.symbols(frame.length));
        frame.snr = payload.channel.snr();
        state = State.AWAITING_BODY;
    }

    private void readBody() {
        if (frame.standard == Standard.A_G) {
            payload.read(frame);
        } else {
            frame.length = 0;
            frame.fcsOk = false;
            frame.errorPower = Double.NaN;
        }
        double radPerSample = tuner.carrierRadPerSample + payload.reader.residualRadPerSample();
        frame.carrierOffsetHz = radPerSample * SAMPLE_RATE_HZ / (2 * Math.PI);
        frame.peakOverMean = peaks.measure(frame.start + Layout.LONG_FIELD, frame.samples - Layout.LONG_FIELD);
        listener.accept(frame);
        if (frame.fcsOk) {
            // The last symbol may hold only padding, which another frame can cover and do no harm.
            resumeAt(frame.samples + payload.reader.driftSamples() - 2L * Layout.SYMBOL);
        } else {
            resumeAt(frame.standard == Standard.A_G ? Layout.LONG_FIELD : LATER_PREAMBLE);
        }
    }

    private void resumeAt(long offset) {
        search.restartAt(frame.start + offset);
        state = State.SEARCHING;
    }
}
