package lowcrest.dsp.transform;

import lowcrest.dsp.Samples;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** JTransforms' DFT, in double precision, on the calling thread. */
final class LibraryDft implements Dft {
    static {
        // Sweeps already fill the cores, and a transform that is interrupted while it waits for the pool returns
        // unfinished.
        ConcurrencyUtils.setNumberOfThreads(1);
    }

    private final DoubleFFT_1D plan;
    private final double[] interleaved;

    LibraryDft(int size) {
        plan = new DoubleFFT_1D(size);
        interleaved = new double[2 * size];
    }

    @Override
    public int size() {
        return interleaved.length / 2;
    }

    @Override
    public void forward(Samples x) {
        transform(x.re, x.im);
    }

    /** Exchanging I and Q on both sides of a DFT inverts it. */
    @Override
    public void inverse(Samples x) {
        transform(x.im, x.re);
    }

    private void transform(float[] re, float[] im) {
        for (int n = 0; n < size(); n++) {
            interleaved[2 * n] = re[n];
            interleaved[2 * n + 1] = im[n];
        }
        plan.complexForward(interleaved);
        for (int k = 0; k < size(); k++) {
            re[k] = (float) interleaved[2 * k];
            im[k] = (float) interleaved[2 * k + 1];
        }
    }
}
