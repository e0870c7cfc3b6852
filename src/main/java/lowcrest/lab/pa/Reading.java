package lowcrest.lab.pa;

import lowcrest.amplifier.fit.Pair;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Signals;

/**
 * One loop through an amplifier.
 *
 * @param symbols those that were received, after equalising
 * @param noiseAclrDb the ACLR that the receiver's averaged noise alone would show; NaN where there is none
 * @param powerOverSignal the output's power over its undistorted part
 */
public record Reading(
        Pair pair, Samples symbols, double aclrDb, double noiseAclrDb, double evmDb, double powerOverSignal) {
    public double driveDbfs() {
        return Signals.powerDbfs(pair.input());
    }

    public double outputDbfs() {
        return Signals.powerDbfs(pair.output());
    }
}
