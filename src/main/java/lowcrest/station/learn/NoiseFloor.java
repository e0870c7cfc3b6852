package lowcrest.station.learn;

import java.util.Arrays;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Leakage;

/**
 * An observer's own noise in an adjacent channel. It is measured in the silence before the first frame, and followed in any later
 * silence. It is the median of the quieter side, so that neither a burst nor a tone makes it look larger and hides real leakage. An
 * instance serves one thread, but for {@link #isKnown}.
 */
final class NoiseFloor {
    private static final int RUN_CHIPS = 1024;
    private static final int RUNS = 15;

    /** A receiver that has just started is given so many runs to settle. */
    private static final int SETTLING_RUNS = 8;

    /** Once the noise is known, only every so-manyth run is looked at. */
    private static final int STRIDE = 8;

    /** A run is silent if it has less than so many times the power of the silence before it. */
    private static final double SILENT = 2;

    private final TaperedMeter meter;
    private final Samples run;
    private final Correlator sums = new Correlator();
    private final double[] neighbours = new double[RUNS];
    private final double[] energies = new double[RUNS];
    private final double[] sorted = new double[RUNS];
    private int filled;
    private long runs;
    private long silentRuns;
    private double silentEnergy = Double.POSITIVE_INFINITY;
    private volatile double perSample = Double.NaN;

    NoiseFloor(TaperedMeter meter, int oversample) {
        this.meter = meter;
        run = new Samples(RUN_CHIPS * oversample);
    }

    void accept(Samples samples, int count) {
        for (int done = 0, length; done < count; done += length) {
            length = Math.min(count - done, run.capacity() - filled);
            boolean wanted = runs >= SETTLING_RUNS && (!isKnown() || runs % STRIDE == 0);
            if (wanted) {
                samples.copyTo(done, run, filled, length);
            }
            filled += length;
            if (filled == run.capacity()) {
                filled = 0;
                runs++;
                if (wanted) {
                    measure();
                }
            }
        }
    }

    boolean isKnown() {
        return !Double.isNaN(perSample);
    }

    /** What the noise adds to an adjacent channel of a run of so many samples, on the meter's scale. */
    double in(int count) {
        return perSample * meter.weight(count);
    }

    private void measure() {
        int count = run.capacity();
        double energy = sums.energyAndSum(run, 0, count);
        energy -= (sums.re() * sums.re() + sums.im() * sums.im()) / count;
        if (energy <= SILENT * silentEnergy) {
            Leakage leakage = meter.measure(run, count);
            int at = (int) (silentRuns++ % RUNS);
            energies[at] = energy;
            neighbours[at] = Math.min(leakage.lower(), leakage.upper()) / meter.weight(count);
            if (silentRuns >= RUNS) {
                silentEnergy = median(energies);
                perSample = median(neighbours);
            }
        }
    }

    private double median(double[] values) {
        System.arraycopy(values, 0, sorted, 0, RUNS);
        Arrays.sort(sorted);
        return sorted[RUNS / 2];
    }
}
