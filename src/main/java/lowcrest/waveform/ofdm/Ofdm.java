package lowcrest.waveform.ofdm;

import lowcrest.dsp.Samples;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Planner;
import lowcrest.waveform.PrecodedWaveform;
import lowcrest.waveform.Precoder;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.WaveformSettings;

/** No precoding: each symbol has a subcarrier to itself. */
public final class Ofdm implements Precoder {
    public static final String USAGE = "loading=off";

    private Ofdm() {}

    public static Waveform create(Profile profile) {
        return new PrecodedWaveform(profile, new Ofdm());
    }

    public static Planner planner(WaveformSettings settings) {
        return Loads.of(settings, Loads.NEVER) == Loads.NEVER ? Planner.NONE : new Loaded();
    }

    private static final class Loaded implements Planner {
        @Override
        public int plan(float[] subcarrierSnr, byte[] parameters) {
            return 0;
        }

        @Override
        public Loads loading() {
            return Loads.ALWAYS;
        }
    }

    @Override
    public void spread(Samples block) {}

    @Override
    public void despread(Samples block) {}

    @Override
    public void averageOverSymbols(float[] values) {}

    @Override
    public int bandAt(int subcarrier) {
        return 1;
    }
}
