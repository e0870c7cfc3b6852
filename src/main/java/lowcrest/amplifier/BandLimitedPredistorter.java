package lowcrest.amplifier;

import lowcrest.amplifier.polynomial.Term;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Fir;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.meter.Spectrum;

/**
 * A predistorter whose drive a converter can deliver: u = x + lowpass(inverse(x) − x). What an inverse adds beyond the radio's
 * filters would never reach the amplifier, and the rest would then cancel nothing. Peaks that the filter lifts past the limit are
 * cancelled with pulses that stay in the channel, so the drive neither clips nor widens. An instance serves one thread.
 */
public final class BandLimitedPredistorter implements Predistorter {
    /** With the window below, the filter falls from flat to −40 dB within {@link #TRANSITION} of the sample rate. */
    private static final int HALF_TAPS = 22;

    private static final double KAISER_BETA = 3.4;
    private static final double TRANSITION = 0.05;

    /** Peaks are cancelled to a little under the limit, since the canceller leaves those that are only just over its level. */
    private static final float CANCELLED_SHARE = 0.99f;

    private static final int RUN = 4096;

    /** Around each run, for the inverse's memory and then the filter. */
    private static final int MARGIN = Term.MAX_REACH + 1 + HALF_TAPS;

    private final Predistorter inverse;
    private final float peak;
    private final float[] taps;
    private final CrestReducer peaks;
    private final Samples line = new Samples(RUN + 2 * MARGIN);
    private final Samples correction = new Samples(RUN + 2 * MARGIN);

    /**
     * @param passband the correction is kept within this share of the sample rate, either side of the centre
     * @param peak the largest amplitude of the drive
     * @param peaks cancels peaks within the channel
     */
    public BandLimitedPredistorter(Predistorter inverse, double passband, double peak, CrestReducer peaks) {
        this.inverse = inverse;
        this.peak = (float) peak;
        double cutoff = Math.max(passband - TRANSITION / 2, TRANSITION);
        taps = Windows.lowPass(2 * HALF_TAPS + 1, HALF_TAPS, HALF_TAPS + 1.0, cutoff, KAISER_BETA);
        this.peaks = peaks;
    }

    /** For a converter whose filters are not known, such as a signal generator's, and a channel given in shares of the rate. */
    public static Predistorter usual(Predistorter inverse, Amplifier amplifier, Spectrum.Band channel) {
        CrestReducer peaks = new CrestReducer((int) Math.round(1 / channel.widthHz()), channel.centreHz());
        return new BandLimitedPredistorter(inverse, Converter.USUAL_PASSBAND, amplifier.maxDrive(), peaks);
    }

    @Override
    public void predistort(Samples x, int count) {
        line.clear(RUN, MARGIN);
        for (int done = 0; done < count; done += RUN) {
            int length = Math.min(RUN, count - done);
            int ahead = Math.min(RUN + MARGIN, count - done);
            line.copyTo(RUN, line, 0, MARGIN);
            x.copyTo(done, line, MARGIN, ahead);
            line.clear(MARGIN + ahead, RUN + MARGIN - ahead);

            line.copyTo(0, correction, 0, length + 2 * MARGIN);
            inverse.predistort(correction, length + 2 * MARGIN);
            Arithmetic.addScaled(line, 0, -1, correction, 0, length + 2 * MARGIN);
            Fir.filter(correction, MARGIN - HALF_TAPS, taps, x, done, length);
            Arithmetic.addScaled(line, MARGIN, 1, x, done, length);
        }
        peaks.reduce(x, count, CANCELLED_SHARE * peak);
        Arithmetic.limit(x, count, peak);
    }
}
