package lowcrest.modem;

import java.util.stream.Stream;
import lowcrest.amplifier.learn.ExcerptTransform;
import lowcrest.dsp.Samples;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.read.FrameReader;
import lowcrest.waveform.Profile;

/** The excerpts of one frame, for a sender that learns its amplifier. They follow each other from the payload's start. It is reused. */
public final class Excerpts {
    public static final int MOST = 8;

    /** Each one's bins; see {@link ExcerptTransform}. */
    public final Samples[] bins = Stream.generate(() -> new Samples(ExcerptTransform.BINS))
            .limit(MOST)
            .toArray(Samples[]::new);

    /** Bit n says that excerpt n is there. One in which the receiver clipped is not. */
    public int present;

    /** Where a frame's first excerpt starts. */
    public static int start(FrameLayout layout) {
        return layout.payloadStart(1);
    }

    /** How many excerpts a frame holds. Its last block is left out, so that each has samples on both sides. */
    public static int count(Profile profile, FrameHeader header, FrameLayout layout) {
        int room = header.payloadBytes == 0 ? 0 : layout.samples() - profile.blockSamples() - start(layout);
        return Math.max(0, Math.min(MOST, room / (ExcerptTransform.BINS * profile.oversample())));
    }

    /** Cuts excerpts from the frames that a reader finds. An instance serves one thread. */
    public static final class Cutter {
        private final Profile profile;
        private final ExcerptTransform transform;
        private final Samples run;

        public Cutter(Profile profile) {
            this.profile = profile;
            transform = new ExcerptTransform(profile.oversample());
            run = new Samples(transform.samples());
        }

        /** Takes those of the reader's frame, if its header asks for them. */
        public void cut(FrameReader reader, Excerpts out) {
            out.present = 0;
            int count = reader.header().wantsExcerpts ? count(profile, reader.header(), reader.layout()) : 0;
            for (int n = 0; n < count; n++) {
                if (reader.readUnclipped(start(reader.layout()) + n * run.capacity(), run.capacity(), run)) {
                    transform.of(run, 0).channel(out.bins[n], 0);
                    out.present |= 1 << n;
                }
            }
        }
    }
}
