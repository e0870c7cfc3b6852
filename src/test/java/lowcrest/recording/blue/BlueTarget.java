package lowcrest.recording.blue;

import static lowcrest.fuzz.FuzzTarget.input;
import static lowcrest.recording.Recordings.saved;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import lowcrest.recording.RecordingTarget;

/** MIDAS Blue files. */
public final class BlueTarget extends RecordingTarget {
    public BlueTarget(Path scratch) {
        super(scratch, new Way("in.blue", "", ""), new Way("-", "", ""), new Way("in.tmp", "", "interleaved"));
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        return List.of(input(0, BlueTest.bigEndian().array()), input(1, Arrays.copyOf(saved("tone.blue"), 600)));
    }

    @Override
    public String words() {
        return "EEEI IEEE CB CI CL CF CD SF SI RF_FREQ" + SIZES;
    }
}
