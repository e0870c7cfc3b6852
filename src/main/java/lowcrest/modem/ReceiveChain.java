package lowcrest.modem;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import lowcrest.coding.ChannelCoder;
import lowcrest.dsp.Samples;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Turns raw samples into checked frames, in three stages: {@link #accept} finds and demodulates them, {@link #decode} decodes
 * each, and {@link #combine} joins a failed frame to an earlier sending (HARQ). The chain runs them all on the caller's thread,
 * unless it is made {@link #staged}.
 */
public final class ReceiveChain {
    private final Demodulator demodulator;
    private final List<Decoder> decoders;
    private final Profile profile;

    /** Null without HARQ. The two combiners share it; each takes megabytes, so it is made only when a frame of its code first fails. */
    private final @Nullable ChannelCoder harqCoder;

    private @Nullable ChaseCombiner repeats;
    private @Nullable IncrementCombiner increments;
    private boolean refines = true;

    private ReceiveChain(
            Profile profile, int decoders, boolean harq, Function<ReceiveChain, Demodulator.Output> output) {
        this.decoders =
                Stream.generate(() -> new Decoder(profile)).limit(decoders).toList();
        this.profile = profile;
        harqCoder = harq ? Decoder.coder(profile) : null;
        demodulator = new Demodulator(profile, output.apply(this));
    }

    /**
     * The whole chain on the caller's thread.
     *
     * @param listener borrows each frame whose header was good, until it returns
     */
    public static ReceiveChain of(Profile profile, Consumer<ReceivedFrame> listener) {
        return new ReceiveChain(profile, 1, /* harq= */ true, chain -> chain.new Inline(profile, listener, null));
    }

    /** A chain that never combines, for measurements that count each frame as a trial of its own. */
    public static ReceiveChain withoutHarq(Profile profile, Consumer<ReceivedFrame> listener) {
        return withoutHarq(profile, listener, null);
    }

    /** A chain that never combines, and fills in {@code detail} for each frame. */
    public static ReceiveChain withoutHarq(
            Profile profile, Consumer<ReceivedFrame> listener, @Nullable FrameDetail detail) {
        return new ReceiveChain(profile, 1, /* harq= */ false, chain -> chain.new Inline(profile, listener, detail));
    }

    /** A chain whose demodulated frames go to {@code output}. The caller runs the later stages, on threads of its choice. */
    public static ReceiveChain staged(Profile profile, int decoders, boolean harq, Demodulator.Output output) {
        return new ReceiveChain(profile, decoders, harq, chain -> output);
    }

    /** Turns off iterative cancellation for frames that fail, as on a slow machine. Call it before the first samples. */
    public void skipRefining() {
        refines = false;
    }

    /** The first stage: takes the next samples of the stream. */
    public void accept(Samples samples, int from, int count) {
        demodulator.scanner.accept(samples, from, count);
    }

    /** Tells of a gap in the stream; see {@link FrameScanner#interrupt}. */
    public void interrupt(long lostSamples) {
        demodulator.scanner.interrupt(lostSamples);
    }

    /** Reads what is still pending at the end of a stream. */
    public void flush() {
        interrupt(0);
    }

    /** See {@link FrameScanner#unusableSamples}. */
    public long unusableSamples() {
        return demodulator.scanner.unusableSamples();
    }

    /** See {@link FrameScanner#unreadSyncs}. */
    public long unreadSyncs() {
        return demodulator.scanner.unreadSyncs();
    }

    /** See {@link FrameScanner#mirroredFrames}. */
    public long mirroredFrames() {
        return demodulator.scanner.mirroredFrames();
    }

    /** The second stage. Each decoder serves one thread, and any of them may take any frame. */
    public void decode(int decoder, ReceivedFrame frame) {
        frame.hurried |= !refines;
        decoders.get(decoder).decode(frame);
    }

    /** The third stage, which takes the decoded frames in their order. */
    public void combine(ReceivedFrame frame) {
        Mode mode = frame.mode;
        if (harqCoder == null || frame.status != ReceivedFrame.Status.CORRUPT || frame.softBits == 0 || mode == null) {
            return;
        }
        if (mode.code().isRateless()) {
            increments = increments == null ? new IncrementCombiner(profile, harqCoder) : increments;
            increments.accept(frame, mode);
        } else {
            repeats = repeats == null ? new ChaseCombiner(harqCoder) : repeats;
            repeats.accept(frame);
        }
    }

    /** Runs the later stages as soon as a frame is demodulated. */
    private final class Inline implements Demodulator.Output {
        private final ReceivedFrame frame;
        private final Consumer<ReceivedFrame> listener;
        private final @Nullable FrameDetail detail;

        Inline(Profile profile, Consumer<ReceivedFrame> listener, @Nullable FrameDetail detail) {
            frame = new ReceivedFrame(profile);
            this.listener = listener;
            this.detail = detail;
        }

        @Override
        public ReceivedFrame claim() {
            return frame;
        }

        @Override
        public void publish() {
            decode(0, frame);
            combine(frame);
            listener.accept(frame);
        }

        @Override
        public @Nullable FrameDetail detail() {
            return detail;
        }
    }
}
