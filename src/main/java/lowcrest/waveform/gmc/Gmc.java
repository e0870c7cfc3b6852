package lowcrest.waveform.gmc;

import java.util.Objects;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.coding.bits.BigEndian;
import lowcrest.dsp.Arithmetic;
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
 * Generalised multicarrier (Kliks and Bogucka 2009). A segment is one burst, of as many rows as fit after the last block's
 * fade. The receiver equalises the samples, and then analyses them with the dual window, so atoms do not interfere.
 */
public final class Gmc implements Waveform {
    public static final String USAGE = "pulse=weak|strong|hann,step=1.09,loading=on";

    private static final int PARAMETER_BYTES = 2;

    /** What one lattice needs. */
    private record Banks(int code, Atoms atoms, GaborBank synthesis, GaborBank analysis) {}

    private final Profile profile;
    private final int subcarriers;
    private final int rate;
    private final Samples row;
    private int code = Lattice.USUAL.code();
    private String refusal = "";

    // These are made on first use, so that a node pays only for the waveforms that it meets.
    private @Nullable Banks banks;
    private @Nullable FrontEqualizer equalizer;

    public Gmc(Profile profile) {
        this.profile = profile;
        subcarriers = profile.subcarriers();
        rate = Atoms.receiverOversample(profile);
        row = new Samples(subcarriers);
    }

    /** Refuses, with the reason, a lattice that no receiver could undo. */
    public static Planner planner(WaveformSettings settings) {
        Lattice lattice = Lattice.of(settings);
        boolean usual = lattice.equals(Lattice.USUAL);
        if (!usual) {
            Atoms.of(Profile.DEFAULT, lattice);
        }
        return new FixedPlanner(lattice.code(), usual ? 0 : PARAMETER_BYTES, Loads.of(settings, Loads.WHEN_FREE));
    }

    /** Returns the lattice of a planner that {@link #planner} made. */
    public static Lattice lattice(Planner planner) {
        return Objects.requireNonNull(Lattice.ofCode(((FixedPlanner) planner).code()));
    }

    @Override
    public boolean configure(byte[] parameters, int length) {
        if (length != 0 && length != PARAMETER_BYTES) {
            return false;
        }
        code = length == 0 ? Lattice.USUAL.code() : (int) BigEndian.read(parameters, 0, length);
        try {
            banks();
            return true;
        } catch (BadInput refused) {
            refusal = String.valueOf(refused.getMessage());
            return false;
        }
    }

    @Override
    public String refusal() {
        return refusal;
    }

    @Override
    public boolean hasPrefix() {
        return false;
    }

    @Override
    public int symbols(int blocks) {
        return rows(blocks) * subcarriers;
    }

    @Override
    public double symbolEnergy() {
        return (double) banks().atoms.stepChips / subcarriers;
    }

    @Override
    public void modulate(Samples symbols, int blocks, Samples out, int at) {
        int start = at + profile.crossfadeSamples();
        out.clear(start, blocks * profile.blockSamples());
        banks().synthesis
                .synthesise(
                        symbols, rows(blocks), (float) Math.sqrt(symbolEnergy() * profile.oversample()), out, start);
    }

    @Override
    public void demodulate(
            Samples in, int at, int blocks, ChannelTrack channel, Modulation modulation, SoftSymbols symbols) {
        Banks lattice = banks();
        if (equalizer == null) {
            equalizer = new FrontEqualizer(profile, rate);
        }
        Samples equalised =
                equalizer.equalise(in, at, blocks, channel, lattice.atoms.spectrum, lattice.atoms.noiseFactor);

        int rows = rows(blocks);
        int length = lattice.synthesis.burstSamples(rows) * rate / profile.oversample();
        float gain = (float) (1 / Math.sqrt(symbolEnergy() * rate));
        for (int l = 0; l < rows; l++) {
            lattice.analysis.analyse(equalised, profile.crossfadeChips() * rate, length, l, gain, row);
            int middle = profile.crossfadeSamples()
                    + lattice.synthesis.burstSamples(l + 1)
                    - lattice.atoms.pulse.length() / 2;
            float[] errors = equalizer.errors(middle / profile.blockSamples());
            channel.equalizer().unbias(row, errors, subcarriers, symbols, l * subcarriers);
        }
    }

    /** An atom's error is taken as that of its own subcarrier. */
    @Override
    public int predictSnr(float[] subcarrierSnr, float[] symbolSnr) {
        Arithmetic.scale(subcarrierSnr, 0, 1 / banks().atoms.noiseFactor, symbolSnr, 0, subcarriers);
        return subcarriers;
    }

    private int rows(int blocks) {
        Atoms atoms = banks().atoms;
        int room = blocks * profile.blockSamples() - profile.crossfadeSamples() - atoms.pulse.length();
        return room < 0 ? 0 : 1 + room / (atoms.stepChips * profile.oversample());
    }

    private Banks banks() {
        if (banks == null || banks.code != code) {
            Lattice lattice = Lattice.ofCode(code);
            if (lattice == null) {
                throw new BadInput("no lattice has the code " + code);
            }
            Atoms atoms = Atoms.of(profile, lattice);
            banks = new Banks(
                    code,
                    atoms,
                    new GaborBank(subcarriers, profile.fftSize(), atoms.stepChips * profile.oversample(), atoms.pulse),
                    new GaborBank(subcarriers, subcarriers * rate, atoms.stepChips * rate, atoms.dual));
        }
        return banks;
    }
}
