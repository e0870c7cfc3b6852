package lowcrest.dsp.transform;

import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import org.jtransforms.fft.FloatFFT_1D;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Our transforms and their scalar twins, against JTransforms in single precision. Each takes split I and Q from one buffer to another,
 * as a link's blocks do.
 */
@State(Scope.Thread)
public class DftBenchmark {
    /** Wi-Fi's symbol; a block with a roll-off of 0.2; the default profile's subcarriers and its block; the wide profile's; a spectrum. */
    @Param({"64", "106", "128", "512", "1024", "4096"})
    public int size;

    private Samples x;
    private Samples y;
    private Dft own;
    private FloatFFT_1D library;
    private float[] interleaved;

    @Setup
    public void plan() {
        x = Fixtures.noise(size, 1);
        y = new Samples(size);
        own = Integer.bitCount(size) == 1 ? new Fft(size) : new ChirpDft(size);
        library = new FloatFFT_1D(size);
        interleaved = new float[2 * size];
    }

    @Benchmark
    @Fork(jvmArgs = "@src/main/jvm.options")
    public Samples vector() {
        x.copyTo(0, y, 0, size);
        own.forward(y);
        return y;
    }

    /** Its fork has no vector module. */
    @Benchmark
    @Fork(jvmArgs = "-XX:+UseSerialGC")
    public Samples scalar() {
        return vector();
    }

    @Benchmark
    @Fork(jvmArgs = "@src/main/jvm.options")
    public Samples jTransforms() {
        for (int n = 0; n < size; n++) {
            interleaved[2 * n] = x.re[n];
            interleaved[2 * n + 1] = x.im[n];
        }
        library.complexForward(interleaved);
        for (int k = 0; k < size; k++) {
            y.re[k] = interleaved[2 * k];
            y.im[k] = interleaved[2 * k + 1];
        }
        return y;
    }
}
