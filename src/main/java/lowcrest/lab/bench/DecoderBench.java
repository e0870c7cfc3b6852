package lowcrest.lab.bench;

import java.util.SplittableRandom;
import lowcrest.coding.Code;
import lowcrest.coding.bits.Codec;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Seeds;
import lowcrest.lab.stats.ErrorTally;

/** A decoder alone, on BPSK in white noise: soft bits in, as floats, and bytes out. Quantising is timed with it. */
public final class DecoderBench {
    /** The error rate, over about 600,000 bits, shows that speed was not bought with accuracy. */
    public record Result(double mbps, double bitErrorRate) {}

    /** 1 dB above the threshold of {@code ldpc-3/4}, where one codeword in ten fails. */
    public static final double LDPC_EBN0_DB = 3.5;

    /** 0.3 dB above the threshold of {@code nr:rate=3/4}, as near as a link runs it. */
    public static final double NR_EBN0_DB = 2.4;

    private static final int BLOCKS = 50;

    private DecoderBench() {}

    /** The peers' workload: terminated 12000-bit blocks at half rate and an Eb/N0 of 3 dB. */
    public static Result viterbi(long seed, double roundS) {
        return run(Code.CONV_1_2, 1500, 3, Seeds.random(seed, "viterbi"), roundS);
    }

    /** Blocks of eight whole codewords of 1944 bits. */
    public static Result ldpc(long seed, double roundS) {
        return run(Code.LDPC_3_4, 1458, LDPC_EBN0_DB, Seeds.random(seed, "ldpc"), roundS);
    }

    /** Blocks of two whole codewords of 8448 data bits, at rate 3/4. */
    public static Result nr(long seed, double roundS) {
        return run(Code.nr(0.75), 2112, NR_EBN0_DB, Seeds.random(seed, "nr"), roundS);
    }

    private static Result run(Code code, int bytes, double ebN0Db, SplittableRandom random, double roundS) {
        int bits = code.codedBits(bytes);
        Codec codec = code.newCodec(bytes);
        byte[][] sent = new byte[BLOCKS][bytes];
        byte[][] decoded = new byte[BLOCKS][bytes];
        float[][] soft = new float[BLOCKS][bits];
        byte[] coded = new byte[bits];
        double meanSoft = 4 * code.rate() * Decibels.toPower(ebN0Db);
        for (int block = 0; block < BLOCKS; block++) {
            random.nextBytes(sent[block]);
            codec.encode(sent[block], bytes, coded);
            for (int n = 0; n < bits; n++) {
                soft[block][n] =
                        (float) (meanSoft * (1 - 2 * coded[n]) + Math.sqrt(2 * meanSoft) * random.nextGaussian());
            }
        }
        Runnable work = () -> {
            for (int block = 0; block < BLOCKS; block++) {
                codec.decode(soft[block], bits, decoded[block], bytes);
            }
        };
        double runsPerS = CpuRate.of(work, roundS);
        long errors = 0;
        for (int block = 0; block < BLOCKS; block++) {
            errors += ErrorTally.wrongBits(sent[block], decoded[block]);
        }
        return new Result(Throughput.of(runsPerS, 0, BLOCKS * (long) bytes).mbps(), errors / (8.0 * BLOCKS * bytes));
    }
}
