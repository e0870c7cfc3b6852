package lowcrest.lab.pa;

import lowcrest.amplifier.fit.Pair;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;

/**
 * One loop through an amplifier.
 *
 * @param symbols those that were received, after equalising
 * @param aclrDb against the worse adjacent channel
 * @param aclr2Db against the worse of the two beyond those; NaN where the rig does not see them
 * @param noiseAclrDb the ACLR that the receiver's averaged noise alone would show; NaN where there is none
 * @param powerOverSignal the output's power over its undistorted part
 */
public record Reading(
        Pair pair,
        Samples symbols,
        double aclrDb,
        double aclr2Db,
        double noiseAclrDb,
        double evmDb,
        double powerOverSignal) {
    /** Against the worst neighbour that was seen, which is what a limit holds. */
    public double worstAclrDb() {
        return aclr2Db < aclrDb ? aclr2Db : aclrDb;
    }

    /** The same figures, with no more of its samples and symbols than so many. */
    Reading shortened(int count) {
        Pair start = pair.slice(0, Math.min(count, pair.length()));
        Samples first = Signals.slice(symbols, 0, Math.min(count, symbols.capacity()));
        return new Reading(start, first, aclrDb, aclr2Db, noiseAclrDb, evmDb, powerOverSignal);
    }

    public double driveDbfs() {
        return Signals.powerDbfs(pair.input());
    }

    public double outputDbfs() {
        return Signals.powerDbfs(pair.output());
    }
}
