package lowcrest.amplifier;

import lowcrest.dsp.Decibels;
import lowcrest.dsp.meter.Leakage;

/** What left the amplifier, by its model, in one frame or summed over many. A figure that was not measured is NaN, and
 * such a frame does not count in that figure's sum. */
public final class Emission {
    /** From the model as it is, and from an amplifier that saturates sooner or later than it by the tolerance. */
    public final Leakage nominal = new Leakage();

    public final Leakage weaker = new Leakage();
    public final Leakage stronger = new Leakage();

    private long samples;
    private long framesOverLimit;
    private double driveEnergy;
    private double energyOverSaturation;
    private double wantedEnergy;
    private double errorEnergy;

    public void setPower(double driveEnergy, double energyOverSaturation, int samples) {
        this.driveEnergy = driveEnergy;
        this.energyOverSaturation = energyOverSaturation;
        this.samples = samples;
    }

    public void setOverLimit(boolean over) {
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
        nominal.add(other.nominal);
        weaker.add(other.weaker);
        stronger.add(other.stronger);
        samples += other.samples;
        framesOverLimit += other.framesOverLimit;
        driveEnergy += other.driveEnergy;
        energyOverSaturation += other.energyOverSaturation;
        wantedEnergy += other.wantedEnergy;
        errorEnergy += other.errorEnergy;
    }

    /** The mean power that the converter gets. */
    public double driveDbfs() {
        return Decibels.ofPower(driveEnergy / samples);
    }

    /** Saturation power over mean output power. */
    public double backoffDb() {
        return Decibels.ofPower(samples / energyOverSaturation);
    }

    /** The ACLR if the model is exact. */
    public double aclrDb() {
        return nominal.aclrDb();
    }

    /** The ACLR if the amplifier's saturation is lower than the model's by the tolerance. */
    public double weakerAclrDb() {
        return weaker.aclrDb();
    }

    /** The ACLR if it is higher by the tolerance, so that the predistorter corrects too much. */
    public double strongerAclrDb() {
        return stronger.aclrDb();
    }

    /** The least of the three, which is what a limit holds. */
    public double heldAclrDb() {
        return Math.min(aclrDb(), Math.min(weakerAclrDb(), strongerAclrDb()));
    }

    public double evmDb() {
        return Decibels.ofPower(errorEnergy / wantedEnergy);
    }
}
