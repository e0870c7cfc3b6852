package lowcrest.dsp;

import lowcrest.Fixtures;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.dsp.filter.Decimator;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.LeakageMeter;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.transform.Hadamard;
import lowcrest.recording.SampleFormat;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The kernels that every sample passes, on 4096 of them. A fork without the vector module runs the scalar twins. */
@State(Scope.Thread)
public class StreamBenchmark {
    private static final int COUNT = 4096;

    private final Samples x = Signals.scaled(Fixtures.noise(COUNT + 32, 1), 0.2);
    private final Samples y = new Samples(COUNT);
    private final byte[] bytes = new byte[2 * COUNT];
    private final GaussianNoise noise = new GaussianNoise(1);
    private final RappAmplifier byRoots = new RappAmplifier(0.5, 2);
    private final RappAmplifier byTable = new RappAmplifier(0.5, 3);
    private final Decimator decimator = new Decimator(Windows.lowPass(17, 8, 9, 0.14, 3), 4, COUNT / 4);
    private final LeakageMeter meter = new LeakageMeter(4);
    private final Leakage leakage = new Leakage();

    @Benchmark
    public float eightBitsAndBack() {
        SampleFormat.CS8.encode(x, 0, COUNT, bytes);
        SampleFormat.CS8.decode(bytes, COUNT, y);
        return y.re[1];
    }

    @Benchmark
    @Fork(jvmArgs = "-Xmx256m")
    public float eightBitsAndBackScalar() {
        return eightBitsAndBack();
    }

    @Benchmark
    public float noise() {
        noise.add(y, 0, COUNT, 1);
        return y.re[1];
    }

    @Benchmark
    @Fork(jvmArgs = "-Xmx256m")
    public float noiseScalar() {
        return noise();
    }

    @Benchmark
    public float rappByRoots() {
        x.copyTo(0, y, 0, COUNT);
        byRoots.amplify(y, COUNT);
        return y.re[1];
    }

    @Benchmark
    public float rappByTable() {
        x.copyTo(0, y, 0, COUNT);
        byTable.amplify(y, COUNT);
        return y.re[1];
    }

    @Benchmark
    @Fork(jvmArgs = "-Xmx256m")
    public float rappScalar() {
        return rappByTable();
    }

    @Benchmark
    public float decimate() {
        decimator.filter(x, 0, y, 0, COUNT / 4);
        return y.re[1];
    }

    @Benchmark
    @Fork(jvmArgs = "-Xmx256m")
    public float decimateScalar() {
        return decimate();
    }

    @Benchmark
    public float hadamard() {
        x.copyTo(0, y, 0, COUNT);
        Hadamard.transform(y, COUNT);
        return y.re[1];
    }

    @Benchmark
    @Fork(jvmArgs = "-Xmx256m")
    public float hadamardScalar() {
        return hadamard();
    }

    @Benchmark
    public double leakage() {
        meter.measure(x, COUNT, leakage);
        return leakage.aclrDb();
    }
}
