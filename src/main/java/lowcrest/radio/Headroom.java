package lowcrest.radio;

import java.util.Locale;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;

/** Watches a stream as a transmitter's converter would get it, for an I or a Q beyond full scale. */
public final class Headroom implements SampleSink {
    /** Full scale, and half a step of a twelve-bit converter for the rounding in a shift. */
    private static final float LIMIT = 1 + 1f / 4096;

    private final String source;
    private final double rateHz;
    private final boolean retuned;
    private long seen;
    private long firstExcess = -1;
    /** The largest value beyond the limit; NaN once there has been one. */
    private float peak;

    /**
     * @param source what the user calls the stream
     * @param retuned whether it is resampled or shifted on its way here
     */
    public Headroom(String source, double rateHz, boolean retuned) {
        this.source = source;
        this.rateHz = rateHz;
        this.retuned = retuned;
    }

    @Override
    public void accept(Samples samples, int count) {
        for (int n = 0; n < count; n++) {
            float i = Math.abs(samples.re[n]);
            float q = Math.abs(samples.im[n]);
            if (!(i <= LIMIT && q <= LIMIT)) {
                peak = Math.max(peak, Math.max(i, q));
                firstExcess = firstExcess < 0 ? seen + n : firstExcess;
            }
        }
        seen += count;
    }

    /** Throws if anything so far would clip, with the gain that would make all of that fit. */
    public void refuseIfExceeded() {
        if (firstExcess < 0) {
            return;
        } else if (!Float.isFinite(peak)) {
            throw new BadInput(source
                    + " holds NaN or infinity, which a radio cannot send; check `format`, or remove those samples");
        }
        double excessDb = Math.ceil(10 * Decibels.ofPower((double) peak * peak)) / 10;
        throw new BadInput(String.format(
                Locale.ROOT,
                "%s would clip, first at %.3f s: %sits peak is %.1f dB over full scale; scale it down with 'lowcrest convert `gain` -%.1f'",
                source,
                (double) firstExcess / rateHz,
                retuned ? "once resampled or shifted for this radio, " : "",
                excessDb,
                excessDb));
    }
}
