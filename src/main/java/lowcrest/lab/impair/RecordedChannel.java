package lowcrest.lab.impair;

import java.io.IOException;
import lowcrest.frame.sync.DcTracker;
import lowcrest.recording.Conversion;
import lowcrest.recording.SampleSource;

/** Takes one channel out of a wider recording. */
public final class RecordedChannel {
    private RecordedChannel() {}

    /** Brings the channel that lies {@code offsetHz} above the centre down to it, at a new rate. */
    public static SampleSource centred(SampleSource source, double rateHz, double offsetHz, double newRateHz)
            throws IOException {
        // The shift would make a tone of the DC, inside the channel.
        DcTracker dc = new DcTracker();
        SampleSource withoutDc = (out, at, wanted) -> {
            int count = source.read(out, at, wanted);
            dc.remove(out, at, count);
            return count;
        };
        return new Conversion(0, Long.MAX_VALUE, rateHz, newRateHz, -offsetHz, 1)
                .apply(offsetHz == 0 ? source : withoutDc);
    }
}
