package lowcrest.station.learn;

import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.LeakageMeter;

/** Meters a run that has been cut from a stream. It fades the ends, since the cuts themselves would leak. An instance serves one thread. */
final class TaperedMeter {
    private static final int TAPER_CHIPS = 16;

    private final LeakageMeter meter;
    private final Leakage leakage = new Leakage();
    private final int taper;

    TaperedMeter(int oversample) {
        meter = new LeakageMeter(oversample);
        taper = TAPER_CHIPS * oversample;
    }

    /** Changes the run's ends. The result holds until the next call. */
    Leakage measure(Samples run, int count) {
        for (int n = 0; n < taper; n++) {
            float gain = (float) Math.sin(Math.PI / 2 * (n + 0.5) / taper);
            run.re[n] *= gain;
            run.im[n] *= gain;
            run.re[count - 1 - n] *= gain;
            run.im[count - 1 - n] *= gain;
        }
        meter.measure(run, count, leakage);
        return leakage;
    }

    /** How many samples a run of this length counts for: each taper keeps half its power. */
    int weight(int count) {
        return count - taper;
    }
}
