package lowcrest.recording.grmeta;

import static lowcrest.fuzz.FuzzTarget.input;
import static lowcrest.recording.Recordings.saved;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lowcrest.recording.RecordingTarget;

/** File Meta Sink's headers, inline and detached. */
public final class GrMetaTarget extends RecordingTarget {
    public GrMetaTarget(Path scratch) {
        super(scratch, new Way("in.dat", "", ""), new Way("in.dat", "", "interleaved"), new Way("pair.hdr", "", ""));
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        return List.of(input(0, saved("gr-segments.dat")), input(2, saved("gr-detached.dat.hdr")));
    }

    @Override
    public String words() {
        return "strt bytes cplx type size rx_rate rx_time rx_freq \11\7\2\0 \177\360 \177\370" + SIZES;
    }

    @Override
    public boolean read(byte[] input) throws IOException {
        Files.write(scratch.resolve("pair"), new byte[800]);
        return super.read(input);
    }
}
