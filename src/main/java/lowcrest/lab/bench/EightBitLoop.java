package lowcrest.lab.bench;

import java.util.Arrays;
import lowcrest.channel.Air;
import lowcrest.dsp.Samples;
import lowcrest.radio.SampleListener;
import lowcrest.recording.SampleFormat;

/** Samples in memory as an 8-bit radio gives them, which can be played as an endless loop. */
final class EightBitLoop {
    static final int RUN = Air.MAX_RUN;

    private final byte[] run = new byte[2 * RUN];
    private final Samples decoded = new Samples(RUN);
    private byte[] bytes = new byte[0];
    private int length;

    void add(Samples samples, int count) {
        if (2 * (length + count) > bytes.length) {
            bytes = Arrays.copyOf(bytes, 4 * (length + count));
        }
        SampleFormat.CS8.encode(samples, 0, count, run);
        System.arraycopy(run, 0, bytes, 2 * length, 2 * count);
        length += count;
    }

    int length() {
        return length;
    }

    /** Converts up to a {@link #RUN} from any position, and returns the listener's answer. */
    boolean play(long position, int count, SampleListener listener) {
        for (int done = 0, part; done < count; done += part) {
            int from = (int) ((position + done) % length);
            part = Math.min(count - done, length - from);
            System.arraycopy(bytes, 2 * from, run, 2 * done, 2 * part);
        }
        SampleFormat.CS8.decode(run, count, decoded);
        return listener.samples(decoded, count);
    }
}
