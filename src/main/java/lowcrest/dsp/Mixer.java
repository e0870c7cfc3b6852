package lowcrest.dsp;

/** Multiplies a run by e^(j(φ + ωn)): a frequency shift on samples, or a delay on subcarriers. */
public final class Mixer {
    /** The phasors are stepped in floats for so long, and then set afresh from doubles. */
    private static final int RUN = 512;

    /** e^(jωn), for n up to and including the widest vector's length. */
    private final Samples ramp = new Samples(Simd.MAX_LANES + 1);

    private double radPerSample = Double.NaN;
    private double stepRe;
    private double stepIm;

    public void mix(Samples x, int from, int count, double phaseRad, double radPerSample) {
        if (radPerSample != this.radPerSample) {
            tune(radPerSample);
        }
        int whole = Simd.ENABLED ? count & -Simd.MAX_LANES : 0;
        for (int n = 0; n < whole; n += RUN) {
            double angleRad = phaseRad + radPerSample * n;
            VectorArithmetic.mix(
                    x.re,
                    x.im,
                    from + n,
                    Math.min(RUN, whole - n),
                    ramp.re,
                    ramp.im,
                    (float) Phasor.cos(angleRad),
                    (float) Phasor.sin(angleRad));
        }
        if (whole < count) {
            mixScalar(x, from + whole, from + count, phaseRad + radPerSample * whole);
        }
    }

    private void mixScalar(Samples x, int from, int to, double phaseRad) {
        double re = Phasor.cos(phaseRad);
        double im = Phasor.sin(phaseRad);
        for (int n = from; n < to; n++) {
            float i = x.re[n];
            x.re[n] = (float) (i * re - x.im[n] * im);
            x.im[n] = (float) (i * im + x.im[n] * re);
            double nextRe = re * stepRe - im * stepIm;
            im = re * stepIm + im * stepRe;
            re = nextRe;
        }
    }

    private void tune(double radPerSample) {
        this.radPerSample = radPerSample;
        stepRe = Math.cos(radPerSample);
        stepIm = Math.sin(radPerSample);
        double re = 1;
        double im = 0;
        for (int n = 0; n < ramp.capacity(); n++) {
            ramp.re[n] = (float) re;
            ramp.im[n] = (float) im;
            double nextRe = re * stepRe - im * stepIm;
            im = re * stepIm + im * stepRe;
            re = nextRe;
        }
    }
}
