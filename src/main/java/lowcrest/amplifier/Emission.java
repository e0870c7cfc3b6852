package lowcrest.amplifier;

import lowcrest.dsp.Decibels;
import lowcrest.dsp.Leakage;

/** What left the amplifier, by its model, in one frame or summed over many. A figure that was not measured is NaN. */
public final class Emission {
    final Leakage leakage = new Leakage();
    private long samples;
    private long framesOverLimit;
    private double energyOverSaturation;
    private double wantedEnergy;
    private double errorEnergy;

    void setPower(double energyOverSaturation, int samples) {
        this.energyOverSaturation = energyOverSaturation;
        this.samples = samples;
    }

    void setOverLimit(boolean over) {
        framesOverLimit = over ? 1 : 0;
    }

    /** Frames that missed the ACLR limit at every level. */
    public long framesOverLimit() {
        return framesOverLimit;
    }

    /** Splits the payload's energy into the part that is the ideal signal and the rest. */
    public void setError(double wantedEnergy, double errorEnergy) {
        this.wantedEnergy = wantedEnergy;
        this.errorEnergy = errorEnergy;
    }

    public void add(Emission other) {
        leakage.add(other.leakage);
        samples += other.samples;
        framesOverLimit += other.framesOverLimit;
        energyOverSaturation += other.energyOverSaturation;
        wantedEnergy += other.wantedEnergy;
        errorEnergy += other.errorEnergy;
    }

    /** Saturation power over mean output power. */
    public double backoffDb() {
        return Decibels.ofPower(samples / energyOverSaturation);
    }

    public double aclrDb() {
        return leakage.aclrDb();
    }

    public double evmDb() {
        return Decibels.ofPower(errorEnergy / wantedEnergy);
    }
}
