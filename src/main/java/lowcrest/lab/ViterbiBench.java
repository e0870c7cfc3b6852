package lowcrest.lab;

import java.util.SplittableRandom;
import lowcrest.coding.ChannelCoder;
import lowcrest.coding.Code;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Seeds;

/**
 * The half-rate decoder on terminated 12000-bit blocks at an Eb/N0 of 3 dB. Deinterleaving, descrambling and quantising are
 * timed with it.
 */
public final class ViterbiBench {
    /** The error rate, over 600,000 bits, shows that speed was not bought with accuracy. */
    public record Result(double mbps, double bitErrorRate) {}

    private static final int BYTES = 1500;
    private static final int BLOCKS = 50;
    private static final double EBN0_DB = 3;

    private ViterbiBench() {}

    public static Result run(long seed, double roundS) {
        int bits = Code.CONV_1_2.codedBits(BYTES);
        ChannelCoder coder = new ChannelCoder(1, BYTES, bits);
        SplittableRandom random = Seeds.random(seed, "viterbi");
        byte[][] sent = new byte[BLOCKS][BYTES];
        byte[][] decoded = new byte[BLOCKS][BYTES];
        float[][] soft = new float[BLOCKS][bits];
        byte[] coded = new byte[bits];
        for (int block = 0; block < BLOCKS; block++) {
            random.nextBytes(sent[block]);
            coder.encode(Code.CONV_1_2, sent[block], BYTES, 0, coded, bits);
            for (int n = 0; n < bits; n++) {
                soft[block][n] = (float) (1 - 2 * coded[n] + Decibels.toAmplitude(-EBN0_DB) * random.nextGaussian());
            }
        }
        Runnable work = () -> {
            for (int block = 0; block < BLOCKS; block++) {
                coder.decode(Code.CONV_1_2, soft[block], bits, 0, decoded[block], BYTES);
            }
        };
        double runsPerS = CpuRate.of(work, roundS);
        long errors = 0;
        for (int block = 0; block < BLOCKS; block++) {
            for (int n = 0; n < BYTES; n++) {
                errors += Integer.bitCount((sent[block][n] ^ decoded[block][n]) & 0xFF);
            }
        }
        return new Result(Throughput.of(runsPerS, 0, BLOCKS * BYTES).mbps(), errors / (8.0 * BLOCKS * BYTES));
    }
}
