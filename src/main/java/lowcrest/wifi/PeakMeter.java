package lowcrest.wifi;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Fir;
import lowcrest.dsp.filter.Windows;
import lowcrest.frame.sync.Intake;

/** Peak over mean power of a stretch of the stream, less its DC, with the peaks between samples found by interpolation. */
final class PeakMeter {
    static final int OVERSAMPLE = 4;
    /** Enough for a signal that fills 0.83 of the band. */
    static final int TAPS = 16;

    private static final double KAISER_BETA = 4.2;
    private static final int RUN = 1024;

    private final Intake intake;
    private final float[][] kernels = new float[OVERSAMPLE - 1][];
    private final Correlator sums = new Correlator();
    private final Samples run = new Samples(RUN + TAPS);
    private final Samples between = new Samples(RUN);

    PeakMeter(Intake intake) {
        this.intake = intake;
        Arrays.setAll(
                kernels,
                n -> Windows.lowPass(TAPS, TAPS / 2.0 - 1 + (n + 1.0) / OVERSAMPLE, TAPS / 2.0, 0.5, KAISER_BETA));
    }

    double measure(long start, int samples) {
        int lead = TAPS / 2 - 1;
        double energy = 0;
        float peak = 0;
        for (int done = 0; done < samples; done += RUN) {
            int count = Math.min(RUN, samples - done);
            intake.read(start + done - lead, count + TAPS, run);
            energy += sums.energy(run, lead, count);
            peak = Math.max(peak, Arithmetic.peakPower(run, lead, lead + count));
            for (float[] kernel : kernels) {
                Fir.filter(run, 0, kernel, between, 0, count);
                peak = Math.max(peak, Arithmetic.peakPower(between, 0, count));
            }
        }
        return peak / (energy / samples);
    }
}
