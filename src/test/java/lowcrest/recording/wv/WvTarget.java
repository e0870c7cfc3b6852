package lowcrest.recording.wv;

import static lowcrest.fuzz.FuzzTarget.input;
import static lowcrest.recording.Recordings.latin;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import lowcrest.recording.Datatype;
import lowcrest.recording.RecordingTarget;

/** Waveform files, also of several segments. */
public final class WvTarget extends RecordingTarget {
    public WvTarget(Path scratch) {
        super(scratch, new Way("in.wv", "", ""), new Way("-", "", ""), new Way("in.wv", "", "1"));
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        return List.of(
                input(0, written("seed.wv", Datatype.CS16)),
                input(1, written("seed.wv", Datatype.CS16)),
                input(2, latin(WvTest.SEGMENTS)));
    }

    @Override
    public String words() {
        return "{ } :# {TYPE: SMU-WV SMU-MWV {CLOCK: {WAVEFORM- {WWAVEFORM- {EMPTYTAG- {MWV_SEGMENT_START: 9999999999999 1e308 -1"
                + SIZES;
    }
}
