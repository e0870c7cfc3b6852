package lowcrest.dsp.transform;

import lowcrest.dsp.Samples;

/** A DFT of one size, X[k] = Σ x[n]·e^(−j2πkn/N), in place and unscaled both ways. An instance serves one thread. */
public interface Dft {
    /**
     * For analysis: JTransforms, at any size. It may allocate. A link's own samples go through {@link Fft} and {@link ChirpDft}, which
     * never do, and whose rounding its seeded results depend on.
     */
    static Dft of(int size) {
        return new LibraryDft(size);
    }

    int size();

    /** Transforms the first {@link #size} samples. */
    void forward(Samples x);

    /** x[n] = Σ X[k]·e^(j2πkn/N). */
    void inverse(Samples x);
}
