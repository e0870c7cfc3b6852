package lowcrest.amplifier.polynomial;

import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** 8192 samples through 180 weights, with the vector kernel and with its scalar twin. */
@State(Scope.Thread)
public class MemoryPolynomialBenchmark {
    private final MemoryPolynomial polynomial = MemoryPolynomialTest.random(new Shape(5, 4, 19, 4, 3, 2), 1);
    private final Samples input = Signals.scaled(Fixtures.noise(8192, 1), 0.3);
    private final Samples x = new Samples(8192);

    @Benchmark
    public float amplify() {
        input.copyTo(0, x, 0, 8192);
        polynomial.amplify(x, 8192);
        return x.re[0];
    }

    @Benchmark
    @Fork(jvmArgs = "-Xmx256m")
    public float amplifyScalar() {
        return amplify();
    }
}
