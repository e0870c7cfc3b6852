package lowcrest.waveform.carrier;

import java.util.Arrays;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.waveform.ChannelTrack;
import lowcrest.waveform.Equalizer;
import lowcrest.waveform.Profile;
import lowcrest.waveform.SoftCanceller;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.front.ChipEqualizer;
import org.jspecify.annotations.Nullable;

/**
 * A single carrier with no prefix: one symbol a chip, each on a root-raised-cosine pulse. A segment gives up only its cross-fade
 * and a chip at each end. BPSK goes as {@link HalfPiBpsk}.
 */
public final class PulsedCarrier implements Waveform {
    private final Profile profile;
    private final int blockChips;
    private final ChipEqualizer.Listener listener = this::keep;

    /** The square of {@link HalfPiBpsk#amplitude} on each subcarrier. */
    private final float[] halfPiPower;

    private final float[] errors;
    private final Correlator sums = new Correlator();
    private boolean halfPi;
    private float gain = 1;
    private float distortion;
    private Samples chips = new Samples(0);

    // These are made on first use, so that a node pays only for the waveforms that it meets.
    private @Nullable PulseShaper shaper;
    private @Nullable Receiver receiver;

    // The segment that is being demodulated.
    private SoftSymbols heard = new SoftSymbols(0);
    private int heardCount;
    private Equalizer rule = Equalizer.MMSE;

    private static final class Receiver {
        final ChipEqualizer equalizer;
        final TurboEqualizer turbo;
        final float[] plainPulse;
        final float[] halfPiPulse;
        final float[] scaledPulse;

        Receiver(Profile profile) {
            int size = ChipEqualizer.windowChips(profile);
            equalizer = new ChipEqualizer(profile);
            turbo = new TurboEqualizer(size);
            plainPulse = RootRaisedCosine.spectrum(profile, size);
            halfPiPulse = new float[plainPulse.length];
            scaledPulse = new float[plainPulse.length];
            for (int k = 0; k < plainPulse.length; k++) {
                halfPiPulse[k] = plainPulse[k] * HalfPiBpsk.amplitude((double) k / size);
            }
        }
    }

    public PulsedCarrier(Profile profile) {
        this.profile = profile;
        blockChips = profile.subcarriers() + profile.prefixChips();
        errors = new float[profile.subcarriers()];
        halfPiPower = new float[profile.subcarriers()];
        for (int k = 0; k < halfPiPower.length; k++) {
            float amplitude = HalfPiBpsk.amplitude((double) k / halfPiPower.length - 0.5);
            halfPiPower[k] = amplitude * amplitude;
        }
    }

    @Override
    public void useModulation(Modulation modulation) {
        halfPi = modulation == Modulation.BPSK;
    }

    @Override
    public void expectClipping(float gain, float distortion) {
        this.gain = gain;
        this.distortion = distortion;
    }

    @Override
    public boolean hasPrefix() {
        return false;
    }

    @Override
    public int symbols(int blocks) {
        return Math.max(0, blocks * blockChips - firstChip() - 1);
    }

    @Override
    public int bandAt(int subcarrier) {
        return profile.subcarriers();
    }

    @Override
    public void modulate(Samples symbols, int blocks, Samples out, int at) {
        int count = symbols(blocks);
        chips = chips.capacity() < count + 2 ? new Samples(count + 2) : chips;
        if (halfPi) {
            HalfPiBpsk.spread(symbols.re, count, chips);
        } else {
            chips.clear(0, 1);
            symbols.copyTo(0, chips, 1, count);
            chips.clear(count + 1, 1);
        }
        shaper().shape(chips, count + 2, blocks, out, at);
    }

    @Override
    public void meetNextBlock(Samples out) {
        shaper().meetNextBlock(out);
    }

    @Override
    public void demodulate(
            Samples in, int at, int blocks, ChannelTrack channel, Modulation modulation, SoftSymbols symbols) {
        useModulation(modulation);
        Receiver parts = receiver();
        heard = symbols;
        heardCount = symbols(blocks);
        rule = channel.equalizer();
        parts.turbo.startSegment(heardCount);
        float[] pulse = halfPi ? parts.halfPiPulse : parts.plainPulse;
        Arithmetic.scale(pulse, 0, gain, parts.scaledPulse, 0, pulse.length);
        parts.equalizer.equalise(in, at, blocks, channel, parts.scaledPulse, halfPi, listener);
    }

    /** All symbols fare alike, so it writes one. */
    @Override
    public int predictSnr(float[] subcarrierSnr, float[] symbolSnr) {
        int count = errors.length;
        for (int k = 0; k < count; k++) {
            int mirror = (count / 2 - k) & (count - 1);
            errors[k] = 1
                    / (halfPi
                            ? 1 + halfPiPower[k] * subcarrierSnr[k] + halfPiPower[mirror] * subcarrierSnr[mirror]
                            : 1 + subcarrierSnr[k]);
        }
        double error = sums.sum(errors, 0, count) / count;
        symbolSnr[0] = (float) ((1 - error) / error / (halfPi ? 2 : 1));
        return 1;
    }

    /** BPSK has two frequencies for each part of its symbols, and so little to gain from one. */
    @Override
    public @Nullable SoftCanceller canceller() {
        return halfPi ? null : receiver().turbo;
    }

    /** Writes the symbols among a run of equalised chips, at unit gain. */
    private void keep(int first, int count, Samples run, int from, float error, float[] errorSpectrum) {
        int at = Math.max(0, first - firstChip());
        int length = Math.min(heardCount, first + count - firstChip()) - at;
        int offset = from + at + firstChip() - first;
        float bias = rule.gain(error);
        if (halfPi) {
            HalfPiBpsk.gather(run, offset, 2 / bias, heard.values, at, length);
        } else {
            Arithmetic.scale(run, offset, 1 / bias, heard.values, at, length);
            receiver().turbo.remember(errorSpectrum, at, length);
        }
        Arrays.fill(heard.snr, at, at + length, 1 / ((halfPi ? 2 : 1) * error / bias + distortion));
    }

    /** That of the first symbol. */
    private int firstChip() {
        return profile.crossfadeChips() + 1;
    }

    private PulseShaper shaper() {
        shaper = shaper == null ? new PulseShaper(profile) : shaper;
        return shaper;
    }

    private Receiver receiver() {
        receiver = receiver == null ? new Receiver(profile) : receiver;
        return receiver;
    }
}
