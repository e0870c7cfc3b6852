package lowcrest.lab.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Rails;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Ccdf;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.dsp.meter.Likeness;
import lowcrest.dsp.meter.PowerTally;
import lowcrest.dsp.meter.Signals;
import lowcrest.frame.FrameHeader;
import lowcrest.lab.stats.ErrorTally;
import lowcrest.link.FeedbackSink;
import lowcrest.link.wire.Notice;
import lowcrest.modem.FrameDetail;
import lowcrest.modem.ReceiveChain;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.Replica;
import lowcrest.station.watch.ReceiveTap;
import lowcrest.station.watch.Watch;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** The receiving end of an experiment. It is told the settings, and takes everything else from the samples. */
public final class Observer {
    /** Borrows each measured frame's symbols, as they were heard and as they were sent. */
    public interface SymbolSink {
        void accept(Samples heard, Samples sent, int count);
    }

    /** What is kept of one scheme at the last step, for figures. */
    public record Sample(Ccdf heard, Ccdf ideal, List<Samples> symbols, List<Samples> frames) {}

    private static final int POWER_RUN = 1 << 16;

    /** Of each scheme's first frame, for the figures. */
    private static final int MOST_KEPT_SAMPLES = 1 << 16;

    private final Experiment experiment;
    private final int linkId;
    private final FeedbackSink answers;
    private final SymbolSink symbolSink;
    private final ReceiveChain receiver;
    private final FrameDetail detail;
    private final Replica replica;
    private final @Nullable LeakageMeter meter;
    private final Leakage leakage = new Leakage();
    private final Answer answer;
    private final Notice notice = new Notice();
    private final byte[] payload;
    private final float[] powers = new float[POWER_RUN];
    private final FrameRecord[] records;
    private final List<Sample> samples;
    private final NavigableSet<Long> gaps = new TreeSet<>();
    private @Nullable ReceiveTap shown;
    private long position;
    private long heardAt;
    private long symbols;
    private volatile long heard;
    private volatile long foreign;
    private volatile boolean closed;
    private volatile double announcedQuietS;

    public Observer(Experiment experiment, FeedbackSink answers, SymbolSink symbolSink) {
        Profile profile = experiment.profile();
        this.experiment = experiment;
        this.answers = answers;
        this.symbolSink = symbolSink;
        linkId = experiment.linkId();
        detail = new FrameDetail(profile);
        receiver = ReceiveChain.withoutHarq(profile, this::take, detail);
        replica = new Replica(profile);
        meter = profile.oversample() >= LeakageMeter.MIN_OVERSAMPLE ? new LeakageMeter(profile.oversample()) : null;
        answer = new Answer(profile.subcarriers());
        payload = new byte[experiment.frameBytes()];
        records = new FrameRecord[experiment.total()];
        Arrays.setAll(records, index -> FrameRecord.unmeasured(index, FrameRecord.Status.MISSING, -1, 0));
        samples = experiment.schemes().stream()
                .map(scheme -> new Sample(new Ccdf(), new Ccdf(), new ArrayList<>(), new ArrayList<>()))
                .toList();
    }

    /** Before the first samples: shows the frames that are heard. */
    public void showTo(Watch watch) {
        shown = watch.receiver();
    }

    /** Tells of samples lost just before this position, which may lie ahead. A frame that fails across it is broken, not bad. */
    public void gapAt(long gapPosition) {
        gaps.add(gapPosition);
    }

    /** How the stream is cut changes nothing, so a recording gives what the radio did. */
    public void hear(Samples run, int count) {
        position += count;
        receiver.accept(run, 0, count);
    }

    /** At the end of the stream: every frame of the experiment, in order. */
    public List<FrameRecord> finish() {
        receiver.flush();
        return List.of(records);
    }

    public List<Sample> samples() {
        return samples;
    }

    /** Frames and probes of this experiment. Any thread may ask, as for the next two. */
    public long heard() {
        return heard;
    }

    /** Counts the frames of another link, or of other settings. */
    public long foreign() {
        return foreign;
    }

    /** How long after the last frame that was heard the sender has said that it keeps quiet, for its manners. */
    public double announcedQuietS() {
        return announcedQuietS;
    }

    /** Whether the sender has said that it is done. */
    public boolean isClosed() {
        return closed;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // one writer
    private void take(ReceivedFrame frame) {
        int index = experiment.indexOf(frame.header, linkId);
        if (frame.header.turn == FrameHeader.Turn.REPLY) {

            if (experiment.hasLinkId(frame.header, linkId) && notice.read(frame) && notice.quietS() > 0) {
                announcedQuietS = (position - heardAt) / experiment.profile().sampleRateHz() + notice.quietS();
            }
            return;
        } else if (index < 0) {
            foreign++;
            return;
        }
        announcedQuietS = 0;
        heardAt = position;
        heard++;
        if (shown != null) {
            shown.show(frame, detail);
            shown.count(frame);
        }
        closed |= frame.header.turn == FrameHeader.Turn.CLOSE;
        boolean whole = frame.status != ReceivedFrame.Status.CUT_SHORT
                && detail.whole
                && (frame.status == ReceivedFrame.Status.GOOD
                        || gaps.subSet(frame.startSample, frame.endSample).isEmpty());
        double powerDbfs = Double.NaN;
        if (frame.header.payloadBytes > 0 && !records[index].status().isMeasured()) {
            records[index] = whole && detail.demodulated
                    ? measure(index, frame)
                    : FrameRecord.unmeasured(index, FrameRecord.Status.BROKEN, frame.startSample, (int)
                            (frame.endSample - frame.startSample));
            powerDbfs = records[index].powerDbfs();
        }
        if (whole) {
            answers.send(position, answer.message, answer.write(index, powerDbfs, frame.channel));
        }
    }

    private FrameRecord measure(int index, ReceivedFrame frame) {
        experiment.fill(index, payload);
        replica.build(frame, payload);
        int errors = ErrorTally.wrongBits(payload, frame.payload);
        boolean good = errors == 0 && frame.status == ReceivedFrame.Status.GOOD;
        int count = replica.symbolCount();
        symbolSink.accept(detail.symbols, replica.symbols, count);
        symbols += count;
        for (int n = 0; n < count; n++) {
            if (replica.symbols.power(n) == 0) { // a loading left it silent
                detail.symbols.clear(n, 1);
            }
        }

        // Power and peaks are the payload's: the preamble is the same for all waveforms.
        int from = replica.frame.layout.payloadStart(1);
        int length = replica.frame.sampleCount() - experiment.profile().blockSamples() - from;
        Sample kept = experiment.stepOf(index) == experiment.steps().size() - 1
                ? samples.get(experiment.schemeOf(index))
                : null;
        if (kept != null && kept.symbols.isEmpty()) {
            kept.symbols.add(Signals.slice(detail.symbols, 0, Math.min(count, MOST_KEPT_SAMPLES)));
            kept.frames.add(Signals.slice(detail.samples, from, Math.min(length, MOST_KEPT_SAMPLES)));
        }
        PowerTally got = tally(detail.samples, from, length, kept == null ? null : kept.heard);
        PowerTally ideal = tally(replica.frame.samples, from, length, kept == null ? null : kept.ideal);
        if (meter != null) {
            meter.measure(detail.samples, replica.frame.sampleCount(), leakage);
        }
        return new FrameRecord(
                index,
                good ? FrameRecord.Status.GOOD : FrameRecord.Status.BAD,
                frame.startSample,
                replica.frame.sampleCount(),
                Decibels.ofPower(frame.channel.meanGain() / frame.channel.meanNoise()),
                frame.carrierOffsetHz,
                got.powerDbfs(),
                got.paprDb(),
                ideal.paprDb(),
                leakage.aclrDb(),
                Likeness.of(detail.symbols, replica.symbols, 0, count).evmDb(),
                replica.bitCount(),
                replica.wrongBits(detail.decisions),
                errors,
                symbols - count,
                count);
    }

    /** The distribution is taken against each frame's own mean, so that fading does not pass for peaks. */
    private PowerTally tally(Samples x, int from, int count, @Nullable Ccdf distribution) {
        double energy = new Correlator().energy(x, from, count);
        double peak = Arithmetic.peakPower(x, from, from + count);
        if (distribution != null) {
            for (int done = 0; done < count; done += POWER_RUN) {
                int run = Math.min(POWER_RUN, count - done);
                Rails.power(x, from + done, 0, 0, powers, 0, run);
                Arithmetic.scale(powers, 0, (float) (count / energy), powers, 0, run);
                distribution.add(powers, run, run, peak * count / energy);
            }
        }
        PowerTally tally = new PowerTally();
        tally.add(count, energy, peak);
        return tally;
    }
}
