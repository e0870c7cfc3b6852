package lowcrest.station;

import lowcrest.channel.Air;
import lowcrest.dsp.Samples;
import lowcrest.recording.Loss;
import lowcrest.recording.RecordingWriter;

/** Writes what a receiver hears to a recording, and marks there where samples were lost. */
public record RecordingTap(RecordingWriter writer) implements Air.Listener {
    @Override
    public void hear(Samples samples, int count) {
        writer.write(samples, count);
    }

    /** Comes before {@link #hear} of the block's first {@code count} samples. */
    void markLoss(SampleRing.Block block, int count) {
        if (block.afterGap && count > 0) {
            writer.markLoss(block.lostBefore, block.afterOverrun ? Loss.AT_LEAST : Loss.EXACT);
        } else if (block.afterOverrun && !block.afterGap) {
            writer.markLoss(0, Loss.NEARBY);
        }
    }
}
