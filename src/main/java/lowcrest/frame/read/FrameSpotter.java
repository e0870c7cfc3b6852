package lowcrest.frame.read;

import lowcrest.dsp.Samples;
import lowcrest.frame.FrameHeader;
import lowcrest.waveform.Profile;

/** Tells whether a stream holds any frame with a good header. It decodes no payload. */
public final class FrameSpotter {
    private final FrameScanner scanner;
    private volatile boolean spotted;

    public FrameSpotter(Profile profile) {
        scanner = new FrameScanner(profile, new FrameScanner.Listener() {
            @Override
            public void frame(FrameReader reader) {
                spotted = true;
            }

            @Override
            public void cutShort(FrameHeader header, long start) {
                spotted = true;
            }
        });
    }

    public void accept(Samples samples, int count) {
        scanner.accept(samples, 0, count);
    }

    /** Reads what is still pending at the end of the stream. */
    public void finish() {
        scanner.interrupt(0);
    }

    /** Any thread may ask. */
    public boolean hasSpotted() {
        return spotted;
    }
}
