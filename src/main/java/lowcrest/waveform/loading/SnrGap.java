package lowcrest.waveform.loading;

import lowcrest.coding.Modulation;
import lowcrest.fault.BadInput;

/**
 * What uncoded square QAM needs for a bit error rate: b bits take an SINR of t = (2^b − 1)/α, where α = −1.5/ln(5·BER). The
 * rule errs on the safe side from 2 bits up, and does not cover BPSK. Kliks and Bogucka 2009, section 4.
 */
public record SnrGap(double targetBer) {
    public SnrGap {
        if (!(targetBer >= 1e-12 && targetBer <= 0.05)) {
            throw new BadInput("the target BER must be from 1e-12 to 0.05, got " + targetBer);
        }
    }

    double alpha() {
        return -1.5 / Math.log(5 * targetBer);
    }

    double sinrFor(int bits) {
        return ((1 << bits) - 1) / alpha();
    }

    /** The largest even number of bits that an SINR carries. */
    int bitsAt(double sinr) {
        int bits = Modulation.MAX_BITS;
        while (bits > 0 && !(sinr >= sinrFor(bits))) {
            bits -= HughesHartogs.STEP_BITS;
        }
        return bits;
    }
}
