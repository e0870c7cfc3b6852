package lowcrest.recording;

import java.io.IOException;
import lowcrest.dsp.Samples;

/** One pass over a recording's samples. Integers are scaled so that their range is ±1; nothing is ever clipped. */
public interface SampleSource {
    /** Changes samples in place, each without regard to those before it. */
    interface Edit {
        void apply(Samples run, int at, int count);
    }

    /**
     * Puts the next samples into {@code out} from index {@code at}.
     *
     * @return how many: {@code count}, unless the recording ended first
     */
    int read(Samples out, int at, int count) throws IOException;

    /** Fills {@code out} and returns how many samples: its capacity, but for the last run, and then 0. */
    default int read(Samples out) throws IOException {
        return read(out, 0, out.capacity());
    }

    /** Passes over samples, and returns how many there were. */
    default long skip(long count) throws IOException {
        Samples unwanted = new Samples((int) Math.min(count, 8192));
        long done = 0;
        for (int length = 1; done < count && length > 0; done += length) {
            length = read(unwanted, 0, (int) Math.min(unwanted.capacity(), count - done));
        }
        return done;
    }

    /** This source, with every run edited as it is read. */
    default SampleSource edited(Edit edit) {
        SampleSource source = this;
        return new SampleSource() {
            @Override
            public int read(Samples out, int at, int count) throws IOException {
                int length = source.read(out, at, count);
                edit.apply(out, at, length);
                return length;
            }

            @Override
            public long skip(long count) throws IOException {
                return source.skip(count);
            }
        };
    }
}
