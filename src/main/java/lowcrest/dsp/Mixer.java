package lowcrest.dsp;

/** Multiplies a run by e^(j(φ + ωn)): a frequency shift on samples, or a delay on subcarriers. */
public final class Mixer {
    private static final int RUN = 64;

    private final Samples phasors = new Samples(RUN);
    private double radPerSample = Double.NaN;
    private double runRe;
    private double runIm;

    public void mix(Samples x, int from, int count, double phaseRad, double radPerSample) {
        if (radPerSample != this.radPerSample) {
            tune(radPerSample);
        }
        double re = Phasor.cos(phaseRad);
        double im = Phasor.sin(phaseRad);
        for (int n = 0; n < count; n += RUN) {
            Arithmetic.multiply(x, from + n, Math.min(RUN, count - n), phasors, (float) re, (float) im);
            double nextRe = re * runRe - im * runIm;
            im = re * runIm + im * runRe;
            re = nextRe;
        }
    }

    private void tune(double radPerSample) {
        this.radPerSample = radPerSample;
        double stepRe = Math.cos(radPerSample);
        double stepIm = Math.sin(radPerSample);
        double re = 1;
        double im = 0;
        for (int n = 0; n < RUN; n++) {
            phasors.re[n] = (float) re;
            phasors.im[n] = (float) im;
            double nextRe = re * stepRe - im * stepIm;
            im = re * stepIm + im * stepRe;
            re = nextRe;
        }
        runRe = re;
        runIm = im;
    }
}
