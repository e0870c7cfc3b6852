package lowcrest.waveform.ofdm;

import lowcrest.dsp.Samples;
import lowcrest.waveform.FixedPlanner;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Planner;
import lowcrest.waveform.PrecodedWaveform;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;

/** No precoding: each symbol has a subcarrier to itself. */
public final class Ofdm extends PrecodedWaveform {
    public static final String USAGE = "loading=off";

    public Ofdm(Profile profile) {
        super(profile, /* spreadsAlike= */ false);
    }

    public static Planner planner(WaveformSettings settings) {
        return Loads.of(settings, Loads.NEVER) == Loads.NEVER ? Planner.NONE : new FixedPlanner(0, 0, Loads.ALWAYS);
    }

    @Override
    protected void spread(Samples block) {}

    @Override
    protected void despread(Samples block) {}

    @Override
    protected void averageOverSymbols(float[] values) {}
}
