package lowcrest.dsp.meter;

import lowcrest.dsp.Decibels;

/** The mean and the peak of |x|² over some samples. Each figure is NaN until there is one. */
public final class PowerTally {
    private long samples;
    private double energy;
    private double peak;

    /** Adds a run of samples by the sum and the largest of their powers. */
    public void add(long count, double runEnergy, double runPeak) {
        samples += count;
        energy += runEnergy;
        peak = runPeak > peak ? runPeak : peak;
    }

    public void add(PowerTally other) {
        add(other.samples, other.energy, other.peak);
    }

    public void clear() {
        samples = 0;
        energy = 0;
        peak = 0;
    }

    public long samples() {
        return samples;
    }

    public double meanPower() {
        return energy / (double) samples;
    }

    public double powerDbfs() {
        return Decibels.ofPower(meanPower());
    }

    public double peakDbfs() {
        return samples == 0 ? Double.NaN : Decibels.ofPower(peak);
    }

    /** At the samples' own rate: peaks between them are not seen. */
    public double paprDb() {
        return Math.max(0, Decibels.ofPower(peak / meanPower()));
    }
}
