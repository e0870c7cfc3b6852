package lowcrest.dsp.transform;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;

/**
 * The DFT of any size, in place and unscaled, as a convolution with the chirp c[n] = e^(jπn²/N) (Bluestein, 1970): X[k] =
 * c*[k]·Σ x[n]·c*[n]·c[k − n]. Unlike JTransforms at such sizes, it allocates nothing.
 */
public final class ChirpDft implements Dft {
    private final int size;
    private final Fft fft;
    private final Samples dechirp;
    private final Samples response;
    private final Samples work;

    public ChirpDft(int size) {
        this.size = size;
        fft = new Fft(Integer.highestOneBit(4 * size - 2));
        dechirp = new Samples(size);
        response = new Samples(fft.size());
        work = new Samples(fft.size());
        for (int n = 0; n < size; n++) {
            double angle = Math.PI * ((long) n * n % (2L * size)) / size;
            dechirp.re[n] = (float) Math.cos(angle);
            dechirp.im[n] = (float) -Math.sin(angle);
            int mirror = -n & (fft.size() - 1);
            response.re[n] = response.re[mirror] = dechirp.re[n] / fft.size();
            response.im[n] = response.im[mirror] = -dechirp.im[n] / fft.size();
        }
        fft.forward(response);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void forward(Samples x) {
        Arithmetic.multiply(x, 0, size, dechirp, 1, 0);
        x.copyTo(0, work, 0, size);
        work.clear(size, fft.size() - size);
        fft.forward(work);
        Arithmetic.multiply(work, 0, fft.size(), response, 1, 0);
        fft.inverse(work);
        work.copyTo(0, x, 0, size);
        Arithmetic.multiply(x, 0, size, dechirp, 1, 0);
    }

    /** Conjugating on both sides of a DFT inverts it. */
    @Override
    public void inverse(Samples x) {
        Arithmetic.scale(x.im, 0, -1, x.im, 0, size);
        forward(x);
        Arithmetic.scale(x.im, 0, -1, x.im, 0, size);
    }
}
