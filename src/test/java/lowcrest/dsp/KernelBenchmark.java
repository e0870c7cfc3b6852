package lowcrest.dsp;

import lowcrest.Fixtures;
import lowcrest.dsp.filter.Fir;
import lowcrest.dsp.filter.Windows;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Each kernel against its scalar twin, which a fork without the vector module runs. */
@State(Scope.Thread)
public class KernelBenchmark {
    private static final int SIZE = 512;

    private final Samples x = Fixtures.noise(SIZE + 16, 1);
    private final Samples reduced = new Samples(SIZE);
    private final float[] taps = Windows.lowPass(17, 8, 9, 0.14, 3);
    private final Correlator sums = new Correlator();
    private final Mixer mixer = new Mixer();

    /** What the search and the tuner do to each sample. */
    @Benchmark
    public double filterMixCorrelate() {
        Fir.filter(x, 0, taps, reduced, 0, SIZE);
        mixer.mix(reduced, 0, SIZE, 0.1, 0.01);
        return sums.correlate(reduced, 0, x, 0, SIZE).re();
    }

    @Benchmark
    @Fork(jvmArgs = "-Xmx256m")
    public double filterMixCorrelateScalar() {
        return filterMixCorrelate();
    }
}
