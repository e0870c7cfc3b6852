package lowcrest.waveform.lapped;

import lowcrest.fault.BadInput;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Planner;
import lowcrest.waveform.WaveformSettings;

/** The user's overlap, and whether to load the subcarriers. */
public record LappedPlanner(int overlap, Loads loading) implements Planner {
    public static final String USAGE = "overlap=2|4|8,loading=on";

    public static LappedPlanner of(WaveformSettings settings) {
        double overlap = settings.number("overlap", Lapped.USUAL_OVERLAP);
        if (overlap != Math.rint(overlap) || !LappedWindow.isOverlap((int) overlap)) {
            throw new BadInput("overlap must be 2, 4 or 8");
        }
        return new LappedPlanner((int) overlap, Loads.of(settings, Loads.WHEN_FREE));
    }

    @Override
    public int plan(float[] subcarrierSnr, byte[] parameters) {
        parameters[0] = (byte) overlap;
        return overlap == Lapped.USUAL_OVERLAP ? 0 : 1;
    }
}
