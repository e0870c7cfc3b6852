package lowcrest.waveform.wht;

import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.Hadamard;
import lowcrest.waveform.PrecodedWaveform;
import lowcrest.waveform.Profile;

/** Spreads every symbol over all subcarriers with the Sylvester matrix over √N. */
public final class Wht extends PrecodedWaveform {
    public Wht(Profile profile) {
        super(profile, /* spreadsAlike= */ true);
    }

    @Override
    protected void spread(Samples block) {
        Hadamard.transform(block, subcarriers);
    }

    @Override
    protected void despread(Samples block) {
        Hadamard.transform(block, subcarriers);
    }

    @Override
    public int bandAt(int subcarrier) {
        return subcarriers;
    }
}
