package lowcrest.recording.wav;

import static lowcrest.fuzz.FuzzTarget.input;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import lowcrest.recording.Datatype;
import lowcrest.recording.RecordingTarget;

/** WAV and RF64. */
public final class WavTarget extends RecordingTarget {
    public WavTarget(Path scratch) {
        super(
                scratch,
                new Way("in.wav", "", ""),
                new Way("in.wav", "", "1"),
                new Way("in.wav", "", "interleaved"),
                new Way("in.wav", "cf64", "0"),
                new Way("in.bin", "", ""),
                new Way("-", "", ""));
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        return List.of(
                input(0, written("seed.wav", Datatype.CU8)),
                input(0, written("seed.wav", Datatype.named("cs24").orElseThrow())),
                input(4, written("seed.wav", Datatype.CF32)),
                input(5, written("seed.wav", Datatype.CS16)));
    }

    @Override
    public String words() {
        return "RIFF RF64 BW64 WAVE fmt data ds64 auxi kiwi JUNK LIST \376\377 <?xml RadioCenterFreq=\"915000000\""
                + SIZES;
    }
}
