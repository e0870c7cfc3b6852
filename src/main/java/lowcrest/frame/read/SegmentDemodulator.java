package lowcrest.frame.read;

import lowcrest.coding.Constellations;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.estimate.BurstCount;
import lowcrest.frame.estimate.BurstEraser;
import lowcrest.frame.estimate.ChannelEstimator;
import lowcrest.frame.estimate.Observation;
import lowcrest.frame.estimate.PhaseTracker;
import lowcrest.waveform.Profile;
import lowcrest.waveform.SoftCanceller;
import lowcrest.waveform.Waveform;
import org.jspecify.annotations.Nullable;

/** Turns the blocks between two training blocks into soft bits: it equalises them, tracks their phase, and erases what bursts hit. */
final class SegmentDemodulator {
    /** A control block's symbols follow each other in time, so a burst is erased from it in runs of only so many. */
    private static final int CONTROL_RUN_SYMBOLS = 16;

    /** It holds any segment of most profiles, and 16 blocks of the largest. Room for more is made once a frame needs it. */
    private static final int USUAL_SEGMENT_SAMPLES = 450_000;

    /** Also takes the equalised symbols, unless it is null. */
    @Nullable
    Samples keptSymbols;

    private final Profile profile;
    private final ChannelEstimator channel;
    private final PhaseTracker tracker;
    private final BurstEraser eraser;
    private final SoftSymbols symbols;
    private Samples segment;
    private @Nullable Observation observation;
    private int runSymbols;
    private float clipGain = 1;
    private float clipNoise;

    SegmentDemodulator(Profile profile, ChannelEstimator channel) {
        this.profile = profile;
        this.channel = channel;
        tracker = new PhaseTracker(profile.subcarriers(), profile.blockS());
        eraser = new BurstEraser(profile.subcarriers(), 2 * FrameLayout.maxBlocks(profile));
        int blocks = FrameLayout.maxSegmentBlocks(profile);
        segment = new Samples(Math.min(USUAL_SEGMENT_SAMPLES, (blocks + 2) * profile.blockSamples()));
        symbols = new SoftSymbols(Waveform.maxSymbols(profile, blocks));
    }

    /** Begins a header or a frame's parameters, which are never clipped. */
    void startControl() {
        observation = null;
        runSymbols = CONTROL_RUN_SYMBOLS;
        expectClipping(1, 0);
        tracker.startFrame();
    }

    /** Begins a payload, whose symbols {@code kept} takes for refining unless it is null. */
    void startPayload(@Nullable Observation kept) {
        observation = kept;
        runSymbols = profile.subcarriers();
        tracker.startFrame();
        eraser.startFrame();
    }

    /** See {@link FrameReader#expectClipping}. */
    void expectClipping(float gain, float distortion) {
        clipGain = gain;
        clipNoise = distortion;
    }

    /** Writes what bursts did to the payload, which lasted so many samples. */
    void countBursts(int samples, BurstCount bursts) {
        eraser.count(samples, bursts);
    }

    /** Demodulates so many blocks from this offset in the frame, as the symbols from {@code first} on of {@code total}. Returns their count. */
    int demodulate(
            int offset,
            int blocks,
            Waveform waveform,
            Constellations constellations,
            float[] soft,
            int total,
            int first) {
        int count = waveform.symbols(blocks);
        if (count == 0) {
            return 0;
        }
        int margin = waveform.hasPrefix() ? 0 : profile.blockSamples();
        if (segment.capacity() < (blocks + 2) * profile.blockSamples()) {
            segment = new Samples((FrameLayout.maxSegmentBlocks(profile) + 2) * profile.blockSamples());
        }
        channel.read(offset, blocks, margin, segment);
        waveform.demodulate(segment, margin, blocks, channel, constellations.densest(), symbols);
        if (clipGain != 1) {
            allowForClipping(count);
        }
        tracker.track(constellations, symbols, count, eraser, runSymbols);
        if (observation != null) {
            keep(observation, waveform.canceller(), first, count);
            for (int at = 0; observation.hasResponses && at < count; at += profile.subcarriers()) {
                double share = (at + profile.subcarriers() / 2.0) / count;
                channel.responseAt(
                        offset + (share * blocks - 0.5) * profile.blockSamples(), observation.responses, first + at);
            }
        }
        constellations.demap(symbols, count, soft, total, first);
        if (keptSymbols != null) {
            symbols.values.copyTo(0, keptSymbols, first, count);
        }
        return count;
    }

    private void allowForClipping(int count) {
        Arithmetic.scale(symbols.values, 0, 1 / clipGain, symbols.values, 0, count);
        float[] snr = symbols.snr;
        float power = clipGain * clipGain;
        float noise = power * clipNoise;
        for (int n = 0; n < count; n++) {
            snr[n] = power * snr[n] / (1 + noise * snr[n]);
        }
    }

    private void keep(Observation kept, @Nullable SoftCanceller canceller, int first, int count) {
        symbols.values.copyTo(0, kept.symbols.values, first, count);
        System.arraycopy(symbols.snr, 0, kept.symbols.snr, first, count);
        if (canceller != null) {
            canceller.recall(kept.errors, first, count);
        }
        kept.count = first + count;
    }
}
