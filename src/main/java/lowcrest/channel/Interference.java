package lowcrest.channel;

import lowcrest.dsp.Decibels;
import lowcrest.fault.BadInput;

/**
 * Another signal on the air. It does not fade.
 *
 * @param sirDb the power that the SNR speaks of, over this signal's mean power, pauses included
 * @param inBand whether only its power in the signal's bandwidth counts, as for the SNR, or all that is sampled
 */
public record Interference(Disturbance signal, double sirDb, boolean inBand) {
    public Interference {
        if (!(Math.abs(sirDb) <= 200)) {
            throw new BadInput("the SIR must be within ±200 dB, got " + sirDb);
        }
    }

    /** Over the whole sampled band, beside a signal of unit power. */
    double power() {
        return Decibels.toPower(-sirDb) / (inBand ? signal.shareInBand() : 1);
    }
}
