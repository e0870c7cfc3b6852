package lowcrest.waveform.spread;

import java.util.Objects;
import java.util.function.IntFunction;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.coding.wavelet.Spreading;
import lowcrest.coding.wavelet.WaveletCoder;
import lowcrest.dsp.Samples;
import lowcrest.waveform.ChannelTrack;
import lowcrest.waveform.Equalizer;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import org.jspecify.annotations.Nullable;

/**
 * A {@link WaveletCoder} on each segment, whose chips are the symbols of another waveform: the carrier. That is OFDM, except
 * where a code's parameters name another. Wavelet channel coding is a waveform to the modem because it works on symbols, and
 * changes their peaks.
 */
public final class SpreadWaveform implements Waveform {

    private static final int IDS = 256;

    private final Profile profile;
    private final Family family;
    private final IntFunction<@Nullable Waveform> carriers;
    private final WaveletCoder coder;
    private int format = Family.USUAL;
    private Spreading spreading;
    private int ownBytes;
    private String refusal = "";

    // These are made on first use, so that a node pays only for the waveforms that it meets.
    private final @Nullable Waveform[] made = new Waveform[IDS];
    private byte[] carried = new byte[0];
    private SoftSymbols chips = new SoftSymbols(0);

    /** @param carriers makes the waveform of an id, or gives null if that names none that can carry chips */
    public SpreadWaveform(Profile profile, Family family, IntFunction<@Nullable Waveform> carriers) {
        this.profile = profile;
        this.family = family;
        this.carriers = carriers;
        coder = new WaveletCoder(profile.subcarriers());
        spreading = Objects.requireNonNull(family.spreading(format));
    }

    @Override
    public boolean configure(byte[] parameters, int length) {
        refusal = Waveform.super.refusal();
        if (length > 0 && length < family.bytes) {
            return false;
        }
        int wanted = length == 0 ? Family.USUAL : family.read(parameters);
        Spreading named = wanted == format ? spreading : family.spreading(wanted);
        Waveform carrier = carrier(Family.carrierId(wanted));
        if (named == null || carrier == null) {
            return false;
        }
        format = wanted;
        spreading = named;
        ownBytes = Math.min(length, family.bytes);
        takeCarried(parameters);
        if (!carrier.configure(carried, length - ownBytes)) {
            refusal = carrier.refusal();
            return false;
        }
        return true;
    }

    @Override
    public String refusal() {
        return refusal;
    }

    @Override
    public int parameterBytes(int planned, int blocks) {
        return ownBytes + carrier().parameterBytes(planned - ownBytes, blocks);
    }

    @Override
    public void writeChoices(byte[] parameters) {
        takeCarried(parameters);
        carrier().writeChoices(carried);
        System.arraycopy(carried, 0, parameters, ownBytes, parameters.length - ownBytes);
    }

    @Override
    public int symbols(int blocks) {
        return spreading.symbols(carrier().symbols(blocks));
    }

    @Override
    public double symbolEnergy() {
        return spreading.chipsPerSymbol() * carrier().symbolEnergy();
    }

    @Override
    public boolean hasPrefix() {
        return carrier().hasPrefix();
    }

    @Override
    public boolean spansSegment() {
        return true;
    }

    @Override
    public void modulate(Samples symbols, int blocks, Samples out, int at) {
        int room = carrier().symbols(blocks);
        chips = chips.withRoomFor(room);
        coder.encode(spreading, symbols, chips.values, room);
        carrier().modulate(chips.values, blocks, out, at);
    }

    @Override
    public void demodulate(
            Samples in, int at, int blocks, ChannelTrack channel, Modulation modulation, SoftSymbols symbols) {
        int room = carrier().symbols(blocks);
        chips = chips.withRoomFor(room);
        carrier().demodulate(in, at, blocks, channel, modulation, chips);
        WaveletCoder.Decoder linear =
                channel.equalizer() == Equalizer.ZF ? WaveletCoder.Decoder.ZF : WaveletCoder.Decoder.MMSE;
        coder.decode(
                spreading, family.isMap(format) ? WaveletCoder.Decoder.MAP : linear, modulation, chips, room, symbols);
    }

    @Override
    public int predictSnr(float[] subcarrierSnr, float[] symbolSnr) {
        chips = chips.withRoomFor(profile.subcarriers());
        return coder.predictSnr(spreading, chips.snr, carrier().predictSnr(subcarrierSnr, chips.snr), symbolSnr);
    }

    @Override
    public int bandAt(int subcarrier) {
        return profile.subcarriers();
    }

    private void takeCarried(byte[] parameters) {
        if (carried.length < parameters.length) {
            carried = new byte[parameters.length];
        }
        System.arraycopy(parameters, ownBytes, carried, 0, parameters.length - ownBytes);
    }

    private Waveform carrier() {
        return Objects.requireNonNull(carrier(Family.carrierId(format)));
    }

    private @Nullable Waveform carrier(int id) {
        if (made[id] == null) {
            made[id] = carriers.apply(id);
        }
        return made[id];
    }
}
