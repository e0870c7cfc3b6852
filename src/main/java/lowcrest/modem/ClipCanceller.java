package lowcrest.modem;

import java.util.Arrays;
import lowcrest.amplifier.CrestReducer;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.estimate.Observation;
import lowcrest.waveform.ChannelTrack;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;

/**
 * Takes clipping noise out of a payload's symbols. It modulates what the decoder believes, reduces that signal's crest as the
 * sender did, and demodulates it over a perfect channel; what has changed, less a gain, is the noise (Chen and Haimovich, 2003).
 */
final class ClipCanceller {
    /** The share of the noise's power that the demapper is told is left. */
    private static final float LEFT = 0.25f;

    /** The same under NR, whose decoder takes its soft bits at their word. */
    private static final float NR_LEFT = 0.4f;

    private final Profile profile;
    private final FrameLayout layout;
    private final CrestReducer crest;
    private final Samples sent;
    private Samples samples;
    private final SoftSymbols rebuilt;
    private final Correlator sums = new Correlator();
    private final ChannelTrack perfect;

    ClipCanceller(Profile profile) {
        this.profile = profile;
        layout = new FrameLayout(profile);
        crest = new CrestReducer(profile.oversample());
        // A payload whose symbols were kept seldom has more blocks than this.
        int blocks = Math.min(FrameLayout.maxSegmentBlocks(profile), Observation.MAX_SYMBOLS / profile.subcarriers());
        sent = new Samples(
                Math.min(Observation.MAX_SYMBOLS, Waveform.maxSymbols(profile, FrameLayout.maxSegmentBlocks(profile))));
        rebuilt = new SoftSymbols(sent.capacity());
        samples = new Samples((blocks + 2) * profile.blockSamples());
        float[] noise = new float[profile.subcarriers()];
        Arrays.fill(noise, 1e-4f);
        perfect = new ChannelTrack() {
            @Override
            public void nextBlock(Samples response) {
                Arrays.fill(response.re, 0, noise.length, 1);
                Arrays.fill(response.im, 0, noise.length, 0);
            }

            @Override
            public float[] noise() {
                return noise;
            }
        };
    }

    /** Writes the frame's symbols, less the noise that {@code means} would have made. */
    void cancel(ReceivedFrame frame, Waveform waveform, Samples means, SoftSymbols out) {
        Clipping clipping = frame.clipping;
        SoftSymbols heard = frame.observation.symbols;
        int block = profile.blockSamples();
        layout.set(frame.header);
        for (int segment = 1, at = 0; at < frame.observation.count; segment++) {
            int blocks = layout.payloadBlocks(segment);
            int count = blocks == 0 ? 0 : waveform.symbols(blocks);
            if (count > 0) {
                means.copyTo(at, sent, 0, count);
                samples = samples.capacity() < (blocks + 2) * block ? new Samples((blocks + 2) * block) : samples;
                samples.clear(0, (blocks + 2) * block);
                waveform.modulate(sent, blocks, samples, block);
                crest.reduce(samples, (blocks + 2) * block, (float) Decibels.toAmplitude(clipping.levelDb));
                waveform.demodulate(samples, block, blocks, perfect, Modulation.QPSK, rebuilt);
                double gain = sums.correlate(rebuilt.values, 0, sent, 0, count).re()
                        / (sums.energy(sent, 0, count) + Float.MIN_NORMAL);
                Arithmetic.addScaled(sent, 0, (float) -gain, rebuilt.values, 0, count);
                heard.values.copyTo(at, out.values, at, count);
                Arithmetic.addScaled(rebuilt.values, 0, -1 / clipping.gain, out.values, at, count);
                at += count;
            }
        }
        float removed = (1 - (frame.header.codeId == Code.NR.id() ? NR_LEFT : LEFT)) * clipping.distortion;
        for (int n = 0; n < frame.observation.count; n++) {
            out.snr[n] = heard.snr[n] / (1 - removed * heard.snr[n]);
        }
    }
}
