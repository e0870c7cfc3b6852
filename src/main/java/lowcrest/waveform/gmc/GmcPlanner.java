package lowcrest.waveform.gmc;

import lowcrest.coding.bits.BigEndian;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Planner;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;

/** The user's lattice, and whether to load it. */
public record GmcPlanner(Lattice lattice, Loads loading) implements Planner {
    public static final String USAGE = "pulse=weak|strong|hann,step=1.09,loading=on";

    /** Refuses, with the reason, a lattice that no receiver could undo. */
    public static GmcPlanner of(WaveformSettings settings) {
        Lattice lattice = Lattice.of(settings);
        if (!lattice.equals(Lattice.USUAL)) {
            Atoms.of(Profile.DEFAULT, lattice);
        }
        return new GmcPlanner(lattice, Loads.of(settings, Loads.WHEN_FREE));
    }

    @Override
    public int plan(float[] subcarrierSnr, byte[] parameters) {
        BigEndian.write(parameters, 0, Gmc.PARAMETER_BYTES, lattice.code());
        return lattice.equals(Lattice.USUAL) ? 0 : Gmc.PARAMETER_BYTES;
    }
}
