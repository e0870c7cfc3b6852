package lowcrest.recording.portapack;

import static lowcrest.fuzz.FuzzTarget.input;
import static lowcrest.recording.Recordings.saved;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lowcrest.fuzz.FuzzTarget;
import lowcrest.recording.Recordings;

/** A PortaPack's settings, beside fixed samples. */
public final class PortaPackTarget implements FuzzTarget {
    private final Path scratch;

    public PortaPackTarget(Path scratch) {
        this.scratch = scratch;
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        return List.of(saved("BBD_0001.TXT"));
    }

    @Override
    public String words() {
        return "sample_rate= center_frequency= latitude= \r\n 1e999 -1 \357\273\277";
    }

    @Override
    public boolean read(byte[] input) throws IOException {
        Files.write(scratch.resolve("in.TXT"), input);
        double rateHz = Recordings.read(Files.write(scratch.resolve("in.C16"), new byte[8]))
                .metadata()
                .sampleRateHz()
                .orElse(1);
        FuzzTarget.check(rateHz > 0 && Double.isFinite(rateHz), "a usable rate");
        return true;
    }
}
