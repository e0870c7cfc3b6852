package lowcrest.waveform.fractal;

import java.util.Arrays;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.waveform.ChannelTrack;
import lowcrest.waveform.FixedPlanner;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Planner;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.WaveformSettings;
import lowcrest.waveform.awpm.Basis;
import lowcrest.waveform.awpm.PacketPrecoder;
import org.jspecify.annotations.Nullable;

/**
 * Fractal modulation (Wornell 1996, section III). A segment's symbols are one message. Of S octave bands the narrowest carries
 * it once, and each wider one twice as often as the one before; what lies under the narrowest is silent. The wavelets are
 * periodic in each block, so a prefix serves them. The receiver adds up the 2^S − 1 copies by their SNRs (equation 31), so it
 * uses whichever times and bands it heard.
 */
public final class Fractal implements Waveform {
    public static final String USAGE = "scales=3,basis=shannon,filters=one-sided";

    private static final int USUAL_SCALES = 3;

    /** The narrowest band is then one subcarrier of the smallest profile. */
    private static final int MOST_SCALES = 5;

    private static final int PARAMETER_BYTES = 2;

    private final Profile profile;
    private final int subcarriers;
    private final byte[] tree = new byte[3];
    private int scales = USUAL_SCALES;
    private int basis = Basis.IDEAL.code();

    // These are made on first use, so that a node pays only for the waveforms that it meets.
    private @Nullable Waveform wavelets;
    private @Nullable QuieterChannel quieter;
    private SoftSymbols copies = new SoftSymbols(0);

    public Fractal(Profile profile) {
        this.profile = profile;
        subcarriers = profile.subcarriers();
    }

    public static Planner planner(WaveformSettings settings) {
        int scales = settings.whole("scales", USUAL_SCALES, 1, MOST_SCALES);
        Basis basis = Basis.of(settings, Basis.IDEAL);
        return scales == USUAL_SCALES && basis.equals(Basis.IDEAL)
                ? Planner.NONE
                : new FixedPlanner(scales << 8 | basis.code(), PARAMETER_BYTES, Loads.NEVER);
    }

    @Override
    public boolean configure(byte[] parameters, int length) {
        int wantedScales = length == PARAMETER_BYTES ? parameters[0] : USUAL_SCALES;
        int wantedBasis = length == PARAMETER_BYTES ? parameters[1] & 0xFF : Basis.IDEAL.code();
        if ((length != 0 && length != PARAMETER_BYTES)
                || wantedScales < 1
                || wantedScales > MOST_SCALES
                || !Basis.isCode(wantedBasis)) {
            return false;
        }
        scales = wantedScales;
        basis = wantedBasis;
        return true;
    }

    @Override
    public int symbols(int blocks) {
        return blocks * width(0);
    }

    @Override
    public double symbolEnergy() {
        return 1 << scales;
    }

    @Override
    public boolean spansSegment() {
        return true;
    }

    @Override
    public void modulate(Samples symbols, int blocks, Samples out, int at) {
        copies = copies.withRoomFor(blocks * subcarriers);
        copies.values.clear(0, blocks * subcarriers);
        int run = width(0);
        for (int scale = 0; scale < scales; scale++) {
            for (int n = 0; n < blocks * width(scale); n += run) {
                Arithmetic.scale(symbols, n % symbols(blocks), copyGain(), copies.values, place(scale, n), run);
            }
        }
        wavelets().modulate(copies.values, blocks, out, at);
    }

    /**
     * The copies on one scale have their own noise but the same echoes, so the equaliser is set for the noise that the widest
     * scale has left once they are added. That understates the narrower scales' SNRs a little where there are echoes.
     */
    @Override
    public void demodulate(
            Samples in, int at, int blocks, ChannelTrack channel, Modulation modulation, SoftSymbols symbols) {
        if (quieter == null) {
            quieter = new QuieterChannel(channel, subcarriers);
        }
        quieter.follow(channel, 1 / widestEnergy());
        copies = copies.withRoomFor(blocks * subcarriers);
        wavelets().demodulate(in, at, blocks, quieter, modulation, copies);

        int count = symbols(blocks);
        int run = width(0);
        symbols.values.clear(0, count);
        Arrays.fill(symbols.snr, 0, count, Float.MIN_NORMAL);
        Arithmetic.weight(copies.values, 0, copies.snr, 0, copies.values, 0, blocks * subcarriers);
        for (int scale = 0; scale < scales; scale++) {
            for (int n = 0; n < blocks * width(scale); n += run) {
                Arithmetic.addScaled(copies.values, place(scale, n), 1 / copyGain(), symbols.values, n % count, run);
                Arithmetic.addScaled(copies.snr, place(scale, n), 1, symbols.snr, n % count, run);
            }
        }
        for (int n = 0; n < count; n++) {
            symbols.values.re[n] /= symbols.snr[n];
            symbols.values.im[n] /= symbols.snr[n];
            symbols.snr[n] /= 1 << (scales - 1);
        }
    }

    @Override
    public int predictSnr(float[] subcarrierSnr, float[] symbolSnr) {
        copies = copies.withRoomFor(subcarriers);
        float[] raised = copies.values.re;
        Arithmetic.scale(subcarrierSnr, 0, widestEnergy(), raised, 0, subcarriers);
        wavelets().predictSnr(raised, copies.snr);
        float snr = 0;
        for (int scale = 0; scale < scales; scale++) {
            snr += copies.snr[place(scale, 0)] / (1 << (scales - 1 - scale));
        }
        Arrays.fill(symbolSnr, 0, width(0), snr);
        return width(0);
    }

    @Override
    public int bandAt(int subcarrier) {
        return wavelets().bandAt(subcarrier);
    }

    /** A scale's coefficients in one block. */
    private int width(int scale) {
        return subcarriers >> (scales - scale);
    }

    /** Where a scale's nth coefficient lies. The widest has the lower half of a block, and the others shrink toward its middle. */
    private int place(int scale, int n) {
        int width = width(scale);
        return n / width * subcarriers + (scale == scales - 1 ? 0 : subcarriers / 2 + width) + n % width;
    }

    /** Makes up for the silent band. */
    private float copyGain() {
        return (float) Math.sqrt(symbolEnergy() / (symbolEnergy() - 1));
    }

    /** Of a symbol's copies on the widest scale. */
    private float widestEnergy() {
        return (1 << (scales - 1)) * copyGain() * copyGain();
    }

    /** Wavelet packets on the tree of octaves: the root splits, its lower half does not, and then each lower half does. */
    private Waveform wavelets() {
        if (wavelets == null) {
            wavelets = PacketPrecoder.awpm(profile);
        }
        int length = (2 * scales + (width(0) == 1 ? -1 : 1) + 7) / Byte.SIZE;
        Arrays.fill(tree, (byte) 0);
        tree[0] = (byte) (0x80 | (0x40 - (0x80 >> scales)));
        tree[length] = (byte) basis;
        if (!wavelets.configure(tree, basis == Basis.IDEAL.code() ? length : length + 1)) {
            throw new IllegalStateException("the tree of " + scales + " octaves was refused");
        }
        return wavelets;
    }
}
