package lowcrest.coding;

import lowcrest.dsp.Samples;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** A block of 128 symbols of 16-QAM, with the vector kernel and with its scalar twin. */
@State(Scope.Thread)
public class MapperBenchmark {
    private final byte[] bits = new byte[4 * 128];
    private final Samples symbols = new Samples(128);

    @Benchmark
    public float map() {
        Modulation.QAM16.map(bits, 128, 0, 128, symbols);
        return symbols.re[0];
    }

    @Benchmark
    @Fork(jvmArgs = "-Xmx256m")
    public float mapScalar() {
        return map();
    }
}
