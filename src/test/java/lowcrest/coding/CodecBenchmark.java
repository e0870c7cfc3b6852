package lowcrest.coding;

import java.util.SplittableRandom;
import lowcrest.Fixtures;
import lowcrest.coding.bits.Codec;
import lowcrest.config.Parts;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** 1458 bytes, which are eight LDPC codewords, at an Eb/N0 of 3.5 dB; with the vector kernels and with their scalar twins. */
@State(Scope.Thread)
public class CodecBenchmark {
    private static final int BYTES = 1458;

    @Param({"none", "conv-1/2", "ldpc-3/4", "nr:rate=3/4"})
    public String name = "none";

    private Code code = Code.NONE;

    private final byte[] data = Fixtures.bytes(BYTES, 1);
    private final byte[] decoded = new byte[BYTES];
    private final byte[] bits = new byte[Code.CONV_1_2.codedBits(BYTES)];
    private final float[] soft = new float[bits.length];
    private Codec codec = code.newCodec(BYTES);

    @Setup
    public void hear() {
        code = Parts.code(name);
        codec = code.newCodec(BYTES);
        encode();
        SplittableRandom random = new SplittableRandom(2);
        double mean = 4 * code.rate() * Math.pow(10, 0.35);
        for (int n = 0; n < soft.length; n++) {
            soft[n] = (float) (mean * (1 - 2 * bits[n]) + Math.sqrt(2 * mean) * random.nextGaussian());
        }
    }

    @Benchmark
    public byte encode() {
        codec.encode(data, BYTES, bits);
        return bits[0];
    }

    @Benchmark
    public byte decode() {
        codec.decode(soft, code.codedBits(BYTES), decoded, BYTES);
        return decoded[0];
    }

    @Benchmark
    @Fork(jvmArgs = "-Xmx256m")
    public byte decodeScalar() {
        return decode();
    }
}
