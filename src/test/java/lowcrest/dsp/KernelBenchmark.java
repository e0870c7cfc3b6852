package lowcrest.dsp;

import lowcrest.Fixtures;
import lowcrest.dsp.filter.Fir;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.transform.ChirpDft;
import lowcrest.dsp.transform.Fft;
import org.jtransforms.fft.FloatFFT_1D;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Our FFT against JTransforms, and each kernel against its scalar twin, which a fork without the vector module runs. */
@State(Scope.Thread)
public class KernelBenchmark {
    private static final int SIZE = 512;
    private static final int ODD_SIZE = 106;

    private final Samples x = Fixtures.noise(SIZE + 16, 1);
    private final Samples y = new Samples(SIZE);
    private final Samples reduced = new Samples(SIZE);
    private final Fft fft = new Fft(SIZE);
    private final FloatFFT_1D library = new FloatFFT_1D(SIZE);
    private final float[] interleaved = new float[2 * SIZE];
    private final float[] taps = Windows.lowPass(17, 8, 9, 0.14, 3);
    private final Correlator sums = new Correlator();
    private final ChirpDft chirp = new ChirpDft(ODD_SIZE);
    private final FloatFFT_1D oddLibrary = new FloatFFT_1D(ODD_SIZE);
    private final Mixer mixer = new Mixer();

    @Benchmark
    public float fft() {
        x.copyTo(0, y, 0, SIZE);
        fft.forward(y);
        return y.re[1];
    }

    @Benchmark
    @Fork(jvmArgs = "-Xmx256m")
    public float fftScalar() {
        return fft();
    }

    @Benchmark
    public float fftJTransforms() {
        System.arraycopy(x.re, 0, interleaved, 0, SIZE);
        System.arraycopy(x.im, 0, interleaved, SIZE, SIZE);
        library.complexForward(interleaved);
        return interleaved[1];
    }

    /** The size of a block with a roll-off of 0.2. */
    @Benchmark
    public float dft106() {
        x.copyTo(0, y, 0, ODD_SIZE);
        chirp.forward(y);
        return y.re[1];
    }

    @Benchmark
    public float dft106JTransforms() {
        System.arraycopy(x.re, 0, interleaved, 0, 2 * ODD_SIZE);
        oddLibrary.complexForward(interleaved);
        return interleaved[1];
    }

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
