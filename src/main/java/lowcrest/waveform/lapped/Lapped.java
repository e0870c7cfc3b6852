package lowcrest.waveform.lapped;

import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.waveform.ChannelTrack;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.front.FrontEqualizer;
import org.jspecify.annotations.Nullable;

/**
 * Lapped multitone (Wornell 1996, section IV). A segment is one burst, of as many rows as fit after the last block's fade. The
 * rows are orthogonal though each lasts several steps, and their low sidelobes keep a narrow interferer to a few subcarriers.
 */
public final class Lapped implements Waveform {
    static final int USUAL_OVERLAP = 4;

    /** What one overlap needs. */
    private static final class Filters {
        final LappedBank bank;

        /** A subcarrier's power spectrum, on the front equaliser's grid. */
        final float[] spectrum;

        Filters(Profile profile, int overlap) {
            bank = new LappedBank(profile.subcarriers(), profile.fftSize(), overlap);
            float[] own = FrontEqualizer.spectrum(LappedWindow.of(overlap, profile.fftSize()), profile.fftSize());
            // Its two subchannels lie a quarter of a subcarrier, which is one point, to either side.
            spectrum = new float[own.length];
            Arithmetic.addScaled(own, 1, 0.5f, spectrum, 0, own.length - 1);
            Arithmetic.addScaled(own, 0, 0.5f, spectrum, 1, own.length - 1);
        }
    }

    private final Profile profile;
    private final int subcarriers;
    private final Samples row;
    private int overlap = USUAL_OVERLAP;

    // These are made on first use, so that a node pays only for the waveforms that it meets.
    private final @Nullable Filters[] byOverlap = new Filters[9];
    private @Nullable FrontEqualizer equalizer;

    public Lapped(Profile profile) {
        this.profile = profile;
        subcarriers = profile.subcarriers();
        row = new Samples(subcarriers);
    }

    @Override
    public boolean configure(byte[] parameters, int length) {
        if (length > 1 || (length == 1 && !LappedWindow.isOverlap(parameters[0]))) {
            return false;
        }
        overlap = length == 0 ? USUAL_OVERLAP : parameters[0];
        return true;
    }

    @Override
    public boolean hasPrefix() {
        return false;
    }

    @Override
    public int symbols(int blocks) {
        return rows(blocks) * subcarriers;
    }

    /** The power is 1 where the rows overlap fully, and less in the burst's tails. */
    @Override
    public void modulate(Samples symbols, int blocks, Samples out, int at) {
        int start = at + profile.crossfadeSamples();
        out.clear(start, blocks * profile.blockSamples());
        filters().bank.synthesise(symbols, rows(blocks), (float) Math.sqrt(profile.oversample()), out, start);
    }

    @Override
    public void demodulate(
            Samples in, int at, int blocks, ChannelTrack channel, Modulation modulation, SoftSymbols symbols) {
        if (equalizer == null) {
            equalizer = new FrontEqualizer(profile, profile.oversample());
        }
        Filters filters = filters();
        Samples equalised = equalizer.equalise(in, at, blocks, channel, filters.spectrum, 1);
        for (int l = 0, rows = rows(blocks); l < rows; l++) {
            int start = profile.crossfadeSamples() + l * profile.fftSize();
            filters.bank.analyse(equalised, start, (float) (1 / Math.sqrt(profile.oversample())), row);
            float[] errors = equalizer.errors((start + filters.bank.length() / 2) / profile.blockSamples());
            channel.equalizer().unbias(row, errors, subcarriers, symbols, l * subcarriers);
        }
    }

    @Override
    public int predictSnr(float[] subcarrierSnr, float[] symbolSnr) {
        System.arraycopy(subcarrierSnr, 0, symbolSnr, 0, subcarriers);
        return subcarriers;
    }

    @Override
    public int bandAt(int subcarrier) {
        return 1;
    }

    private int rows(int blocks) {
        int steps = (blocks * profile.blockSamples() - profile.crossfadeSamples()) / profile.fftSize();
        return Math.max(0, steps - overlap + 1);
    }

    private Filters filters() {
        Filters filters = byOverlap[overlap];
        if (filters == null) {
            filters = new Filters(profile, overlap);
            byOverlap[overlap] = filters;
        }
        return filters;
    }
}
