package lowcrest.radio;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Resampler;
import org.jspecify.annotations.Nullable;

/** Moves a stream between a node's rate and centre and a radio's own. With nothing to change it passes samples straight on. */
public final class Retuner {
    public static final int RUN = 8192;

    /** Rates this close are left to the receiver's clock tracking. */
    private static final double SAME_RATE = 20e-6;
    /** Runs over which the DC spike is averaged, before a shift turns it into a tone. */
    private static final int DC_MEMORY_RUNS = 256;

    private final Direction direction;
    private final @Nullable Resampler resampler;
    private final double radioRateHz;
    private final Mixer mixer = new Mixer();
    private final Correlator sums = new Correlator();
    private final Samples shifted;
    private final Samples resampled;
    private double radPerSample;
    private double phaseRad;
    private double dcRe;
    private double dcIm;
    private double dcSamples;

    /** @param offsetHz how far above the node's centre the radio is tuned */
    public Retuner(Direction direction, double nodeRateHz, double radioRateHz, double offsetHz) {
        this.direction = direction;
        boolean transmit = direction == Direction.TRANSMIT;
        resampler = isSameRate(radioRateHz, nodeRateHz)
                ? null
                : transmit ? new Resampler(nodeRateHz, radioRateHz, RUN) : new Resampler(radioRateHz, nodeRateHz, RUN);
        this.radioRateHz = radioRateHz;
        retune(offsetHz);
        resampled = new Samples(resampler == null ? 0 : resampler.maxOutputs(RUN));
        shifted = new Samples(Math.max(RUN, resampled.capacity()));
    }

    public static boolean isSameRate(double aHz, double bHz) {
        return Math.abs(aHz / bHz - 1) < SAME_RATE;
    }

    public void retune(double offsetHz) {
        radPerSample = (direction == Direction.TRANSMIT ? -2 : 2) * Math.PI * offsetHz / radioRateHz;
    }

    /** See {@link Resampler#inputTime}. */
    public double inputTime(long output) {
        return resampler == null ? (double) output : resampler.inputTime(output);
    }

    /** The zeros that push the last sample all the way out. */
    public int memory() {
        return resampler == null ? 0 : resampler.memory();
    }

    /** Hands on at most one run for each {@link #RUN} samples. The shift is always made at the radio's rate. */
    public void pass(Samples samples, int count, SampleSink sink) {
        for (int done = 0; done < count; done += RUN) {
            Samples run = samples;
            int from = done;
            int length = Math.min(RUN, count - done);
            if (direction == Direction.RECEIVE && radPerSample != 0) {
                trackDc(run, from, length);
                run = shift(run, from, length);
                from = 0;
            }
            if (resampler != null) {
                length = resampler.process(run, from, length, resampled);
                run = resampled;
                from = 0;
            }
            if (direction == Direction.TRANSMIT && radPerSample != 0) {
                run = shift(run, from, length);
                from = 0;
            }
            if (from > 0) {
                run.copyTo(from, shifted, 0, length);
                run = shifted;
            }
            sink.accept(run, length);
        }
    }

    private void trackDc(Samples run, int from, int count) {
        dcSamples = Math.min(dcSamples + count, DC_MEMORY_RUNS * RUN);
        dcRe += (sums.sum(run.re, from, count) - count * dcRe) / dcSamples;
        dcIm += (sums.sum(run.im, from, count) - count * dcIm) / dcSamples;
    }

    private Samples shift(Samples run, int from, int count) {
        Arithmetic.affine(run, from, 1, 0, 0, 1, (float) -dcRe, (float) -dcIm, shifted, 0, count);
        mixer.mix(shifted, 0, count, phaseRad, radPerSample);
        phaseRad = (phaseRad + radPerSample * count) % (2 * Math.PI);
        return shifted;
    }
}
