package lowcrest.coding;

import lowcrest.Fixtures;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One 1500-byte codeword, with the vector trellis and with its scalar twin. */
@State(Scope.Thread)
public class ViterbiBenchmark {
    private final int bits = Code.CONV_1_2.codedBits(1500);
    private final Codec codec = Code.CONV_1_2.newCodec(1500);
    private final float[] soft = Fixtures.noise(bits, 1).re;
    private final byte[] data = new byte[1500];

    @Benchmark
    public byte decode() {
        codec.decode(soft, bits, data, data.length);
        return data[0];
    }

    @Benchmark
    @Fork(jvmArgs = "-Xmx256m")
    public byte decodeScalar() {
        return decode();
    }
}
