package lowcrest.waveform.wht;

import java.util.Arrays;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.Hadamard;
import lowcrest.waveform.PrecodedWaveform;
import lowcrest.waveform.Precoder;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;

/** Spreads every symbol over all subcarriers with the Sylvester matrix over √N. */
public final class Wht implements Precoder {
    private final int subcarriers;
    private final Correlator sums = new Correlator();

    private Wht(int subcarriers) {
        this.subcarriers = subcarriers;
    }

    public static Waveform create(Profile profile) {
        return new PrecodedWaveform(profile, new Wht(profile.subcarriers()));
    }

    @Override
    public boolean spreadsAlike() {
        return true;
    }

    @Override
    public void spread(Samples block) {
        Hadamard.transform(block, subcarriers);
    }

    @Override
    public void despread(Samples block) {
        Hadamard.transform(block, subcarriers);
    }

    @Override
    public void averageOverSymbols(float[] values) {
        Arrays.fill(values, 0, subcarriers, (float) (sums.sum(values, 0, subcarriers) / subcarriers));
    }

    @Override
    public int bandAt(int subcarrier) {
        return subcarriers;
    }
}
