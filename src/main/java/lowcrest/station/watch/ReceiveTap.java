package lowcrest.station.watch;

import java.util.function.LongSupplier;
import lowcrest.dsp.Samples;
import lowcrest.modem.FrameDetail;
import lowcrest.modem.Mode;
import lowcrest.modem.ReceivedFrame;
import lowcrest.radio.ClipCount;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** What a receiver shows of itself. Nothing that it calls here allocates, locks or waits. */
public final class ReceiveTap {

    /** Unbroken samples, as they came from the radio. */
    public final Snapshot<Excerpt> stream = new Snapshot<>(new Excerpt(Excerpt.MOST_SAMPLES));

    public final Snapshot<FrameCopy> frame;
    /** A good frame with a tree or a loading. Such frames may be rare, so they have a snapshot of their own. */
    public final Snapshot<PlanCopy> adapted;

    private final FrameSums.Writer heard = new FrameSums.Writer();
    private final ClipCount clips = new ClipCount(ClipCount.RECEIVED);
    private final FrameDetail detail;
    private boolean filling;
    private volatile long samples;
    private volatile LongSupplier delivered = () -> 0;

    ReceiveTap(Profile profile) {
        frame = new Snapshot<>(new FrameCopy(profile.subcarriers()));
        adapted = new Snapshot<>(new PlanCopy(profile.subcarriers()));
        detail = new FrameDetail(profile);
    }

    /** Names the count of delivered bytes. It is read just after each frame, so that bytes and air time are counted to the same point. It must not wait. */
    public void countDeliveries(LongSupplier bytes) {
        delivered = bytes;
    }

    /** Borrows the next block of the stream. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // one writer
    public void hear(Samples block, int count, boolean afterGap) {
        samples += count;
        clips.add(block, count);
        Excerpt copy = stream.claim();
        if (copy != null) {
            copy.count = filling && !afterGap ? copy.count : 0;
            filling = !copy.append(block, count);
            if (!filling) {
                stream.publish();
            }
        }
    }

    /** For a demodulator to fill in, if a reader waits for a frame. */
    public @Nullable FrameDetail wantedDetail() {
        return frame.claim() == null ? null : detail;
    }

    /** Borrows a frame with its detail, decoded or not. */
    public void show(ReceivedFrame received, FrameDetail its) {
        FrameCopy copy = frame.claim();
        Mode mode = received.mode;
        if (copy != null && mode != null && its.demodulated && received.status != ReceivedFrame.Status.CUT_SHORT) {
            copyPlan(received, mode, copy.plan);
            copy.excerpt.set(its.samples, (int) (received.endSample - received.startSample));
            copy.symbols.set(its.symbols, its.symbolCount);

            frame.publish();
        }
    }

    /** Borrows a decoded frame of this link. */
    public void count(ReceivedFrame received) {
        heard.heard(received, delivered.getAsLong());
        Mode mode = received.mode;
        boolean good = received.status == ReceivedFrame.Status.GOOD && received.header.payloadBytes > 0;
        if (good && mode != null && PlanCopy.isAdapted(mode)) {
            PlanCopy plan = adapted.claim();
            if (plan != null) {
                copyPlan(received, mode, plan);
                adapted.publish();
            }
        }
    }

    private static void copyPlan(ReceivedFrame received, Mode mode, PlanCopy copy) {
        copy.set(mode, received.loading, received.parameters, received.header.parameterBytes);
        FrameCopy.copy(received.channel, copy.channel);
    }

    public FrameSums sums() {
        return heard.read();
    }

    public long samples() {
        return samples;
    }

    public long clippedSamples() {
        return clips.total();
    }
}
