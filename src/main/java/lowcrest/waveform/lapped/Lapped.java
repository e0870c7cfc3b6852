package lowcrest.waveform.lapped;

import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.waveform.ChannelTrack;
import lowcrest.waveform.FixedPlanner;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Planner;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.WaveformSettings;
import lowcrest.waveform.front.FrontEqualizer;
import org.jspecify.annotations.Nullable;

/**
 * Lapped multitone (Wornell 1996, section IV). A segment is one burst, of as many rows as fit after the last block's fade. The
 * rows are orthogonal though each lasts several steps, and their low sidelobes keep a narrow interferer to a few subcarriers.
 */
public final class Lapped implements Waveform {
    public static final String USAGE = "overlap=2|4|8,loading=on";

    private static final int USUAL_OVERLAP = 4;

    private final Profile profile;
    private final int subcarriers;
    private final Samples row;
    private int overlap = USUAL_OVERLAP;

    // These are made on first use, so that a node pays only for the waveforms that it meets.
    private final @Nullable LappedBank[] byOverlap = new LappedBank[9];
    private @Nullable FrontEqualizer equalizer;

    public Lapped(Profile profile) {
        this.profile = profile;
        subcarriers = profile.subcarriers();
        row = new Samples(subcarriers);
    }

    public static Planner planner(WaveformSettings settings) {
        double overlap = settings.number("overlap", USUAL_OVERLAP);
        if (overlap != Math.rint(overlap) || !LappedWindow.isOverlap((int) overlap)) {
            throw new BadInput("overlap must be 2, 4 or 8");
        }
        return new FixedPlanner((int) overlap, overlap == USUAL_OVERLAP ? 0 : 1, Loads.of(settings, Loads.WHEN_FREE));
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
        bank().synthesise(symbols, rows(blocks), (float) Math.sqrt(profile.oversample()), out, start);
    }

    @Override
    public void demodulate(
            Samples in, int at, int blocks, ChannelTrack channel, Modulation modulation, SoftSymbols symbols) {
        if (equalizer == null) {
            equalizer = new FrontEqualizer(profile, profile.oversample());
        }
        LappedBank bank = bank();
        Samples equalised = equalizer.equalise(in, at, blocks, channel, bank.spectrum, 1);
        for (int l = 0, rows = rows(blocks); l < rows; l++) {
            int start = profile.crossfadeSamples() + l * profile.fftSize();
            bank.analyse(equalised, start, (float) (1 / Math.sqrt(profile.oversample())), row);
            float[] errors = equalizer.errors((start + bank.length() / 2) / profile.blockSamples());
            channel.equalizer().unbias(row, errors, subcarriers, symbols, l * subcarriers);
        }
    }

    @Override
    public int predictSnr(float[] subcarrierSnr, float[] symbolSnr) {
        System.arraycopy(subcarrierSnr, 0, symbolSnr, 0, subcarriers);
        return subcarriers;
    }

    private int rows(int blocks) {
        int steps = (blocks * profile.blockSamples() - profile.crossfadeSamples()) / profile.fftSize();
        return Math.max(0, steps - overlap + 1);
    }

    private LappedBank bank() {
        LappedBank bank = byOverlap[overlap];
        if (bank == null) {
            bank = new LappedBank(subcarriers, profile.fftSize(), overlap);
            byOverlap[overlap] = bank;
        }
        return bank;
    }
}
