package lowcrest.config;

import java.io.IOException;
import lowcrest.channel.EdgeFilter;
import lowcrest.channel.RecordedLoop;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.fault.BadInput;
import lowcrest.recording.Conversion;
import lowcrest.recording.Recording;
import lowcrest.recording.SampleSource;

/**
 * The start of a recording, in memory and at another rate, for a {@link RecordedLoop}. Its mean is taken out: that is the DC
 * of the radio that recorded it, and was never on the air.
 *
 * @param count how many of the samples are in use
 * @param cut whether the recording went on
 */
public record RecordedExcerpt(Samples samples, int count, boolean cut) {
    /** The most samples that are kept, at the recording's rate and at the new one. */
    private static final int MAX_SAMPLES = 1 << 23;

    private static final int FILTER_RUN = 8192;

    /** Reads a recording of the rate {@code ownRateHz}, and moves it up by {@code offsetHz}. What then lies outside the sampled band is removed. */
    public static RecordedExcerpt of(Recording recording, double ownRateHz, double rateHz, double offsetHz)
            throws IOException {
        Conversion conversion = new Conversion(0, Long.MAX_VALUE, ownRateHz, rateHz, offsetHz, 1);
        double most = MAX_SAMPLES * Math.min(1, ownRateHz / rateHz);
        Samples own =
                new Samples((int) Math.min(most, (double) recording.samples().orElse(MAX_SAMPLES)));
        SampleSource source = recording.read();
        int count = source.read(own);
        boolean cut = source.read(new Samples(1)) > 0;
        if (conversion.outputs(count) < RecordedLoop.LEAST_SAMPLES) {
            throw new BadInput(recording.name() + " is too short to loop; it must come to " + RecordedLoop.LEAST_SAMPLES
                    + " samples at the signal's rate");
        }
        centre(own, count, recording.name());
        // The conversion shifts at the higher of the two rates, and would wrap what passes that band's edge.
        double beyondHz = Math.abs(offsetHz) - Math.max(0, rateHz - ownRateHz) / 2;
        if (beyondHz > 0) {
            removeEdge(own, count, Math.copySign(beyondHz, offsetHz) / ownRateHz);
        }
        Samples converted = new Samples((int) conversion.outputs(count));
        return new RecordedExcerpt(
                converted, conversion.apply(playing(own, count)).read(converted), cut);
    }

    private static void centre(Samples x, int count, String name) {
        Correlator sums = new Correlator();
        double energy = sums.energy(x, 0, count);
        if (!Double.isFinite(energy)) {
            throw new BadInput(name + " holds values that are not numbers, or absurd; check `format`");
        }
        float meanRe = (float) (sums.sum(x.re, 0, count) / count);
        float meanIm = (float) (sums.sum(x.im, 0, count) / count);
        Arithmetic.affine(x, 0, 1, 0, 0, 1, -meanRe, -meanIm, x, 0, count);
        if (!(Signals.meanPower(x) * x.capacity() > 1e-9 * energy)) {
            throw new BadInput(name + " holds only silence or DC; name another recording");
        }
    }

    private static void removeEdge(Samples x, int count, double shiftCycles) {
        EdgeFilter filter = new EdgeFilter(shiftCycles, FILTER_RUN);
        Samples run = new Samples(FILTER_RUN);
        // The filter runs ahead by its delay, so the samples keep their places.
        for (int at = 0; at < count + EdgeFilter.DELAY_SAMPLES; at += FILTER_RUN) {
            run.clear(0, FILTER_RUN);
            x.copyTo(Math.min(at, count), run, 0, Math.max(0, Math.min(FILTER_RUN, count - at)));
            filter.apply(run, 0, FILTER_RUN);
            int start = at - EdgeFilter.DELAY_SAMPLES;
            int first = Math.max(0, start);
            run.copyTo(first - start, x, first, Math.min(count, start + FILTER_RUN) - first);
        }
    }

    private static SampleSource playing(Samples x, int length) {
        return new SampleSource() {
            private int done;

            @Override
            public int read(Samples out, int at, int wanted) {
                int count = Math.min(wanted, length - done);
                x.copyTo(done, out, at, count);
                done += count;
                return count;
            }
        };
    }
}
