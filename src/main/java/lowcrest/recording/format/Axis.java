package lowcrest.recording.format;

import java.io.IOException;
import lowcrest.dsp.Samples;
import lowcrest.recording.SampleSource;

/** Tells an array of time or frequency beside one real channel from I and Q: no signal moves only one way from start to end. */
public final class Axis {
    private static final int LEAST_SAMPLES = 16;
    private static final int RUN = 1024;
    /** A pipe remembers this many, so they can be read again. */
    private static final int MOST_FROM_A_PIPE = 1 << 16;
    /** Times since 1970, and radio frequencies, may all round to one 32-bit float. */
    private static final float COARSE = 1e6f;

    private long rises;
    private long falls;
    private float last;
    private boolean nonzero;

    private Axis() {}

    /** Returns the signal that two real columns make, unless one of them is an axis. An explicit choice is taken at its word. */
    public static Contents.Signal refuse(Request request, Contents.Signal signal) throws IOException {
        if (!request.select().isEmpty()) {
            return signal;
        }
        long most = request.files().hasPipe() ? MOST_FROM_A_PIPE : Long.MAX_VALUE;
        SampleSource source = signal.passes().start();
        Samples run = new Samples(RUN);
        Axis i = new Axis();
        Axis q = new Axis();
        long count = 0;
        for (int length = RUN; length == RUN && count < most && (i.isOneWay() || q.isOneWay()); count += length) {
            length = source.read(run);
            i.follow(run.re, length, count == 0);
            q.follow(run.im, length, count == 0);
        }
        // A ramp beside zeros is a drive for an amplifier.
        if (count >= LEAST_SAMPLES && ((i.isAxis(count) && q.nonzero) || (q.isAxis(count) && i.nonzero))) {
            throw request.refusal("holds a single real channel beside an axis of time or frequency, not I and Q;"
                    + " if both columns really are the signal, give `select` 0");
        }
        return signal;
    }

    private void follow(float[] values, int count, boolean first) {
        for (int n = 0; n < count; n++) {
            if (!first || n > 0) {
                rises += values[n] > last ? 1 : 0;
                falls += values[n] < last ? 1 : 0;
            }
            last = values[n];
            nonzero |= last != 0;
        }
    }

    private boolean isOneWay() {
        return rises == 0 || falls == 0;
    }

    private boolean isAxis(long count) {
        return isOneWay() && (2 * (rises + falls) > count || last > COARSE);
    }
}
