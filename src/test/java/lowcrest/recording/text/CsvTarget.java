package lowcrest.recording.text;

import static lowcrest.fuzz.FuzzTarget.input;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import lowcrest.recording.Datatype;
import lowcrest.recording.RecordingTarget;

/** Tables of numbers. */
public final class CsvTarget extends RecordingTarget {
    public CsvTarget(Path scratch) {
        super(
                scratch,
                new Way("in.csv", "", ""),
                new Way("in.csv", "", "1,2"),
                new Way("in.csv", "", "interleaved"),
                new Way("in.csv", "", "Q,I"),
                new Way("in.csv", "", "1"),
                new Way("in.dat", "", ""),
                new Way("-", "text", ""));
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        byte[] ours = written("seed.csv", Datatype.CF32);
        return List.of(
                input(0, ours),
                input(2, ours),
                input(6, ours),
                input(5, written("seed.tsv", Datatype.CF32)),
                input(3, "Title\r\n# time [s];I;Q\r\n0;\"0,5\";-1,25e-3\r\n1;1;2\r\nend\r\n"),
                input(0, "InputCenter,9e8\nXDelta,1e-7\nYScale,2\nY\n1,2\n3,4\n5,6\n7,8\n"),
                input(0, "1e7;9e8;\n0,5;1;\n"),
                input(0, "x-axis,1,2\nsecond,Volt,Volt\n-1E-7,1,2\n0,3,4\n1E-7,5,6\n2E-7,1,2\n9E-7,7,8\n"),
                input(4, ",0\n0,(1+2j)\n1,(3-4e-1j)\n"),
                input(0, "1 + 2i  3 - 4i  5i\n"),
                input(0, "\uFEFFre\tim\n1\t2\n".getBytes(StandardCharsets.UTF_16LE)));
    }

    @Override
    public String words() {
        return ", ; \t | \r\n \" # % // ( ) [ ] e-3 D+2 +- *i j nan -inf 1,234 1.234 #DIV/0! #N/A null re im real imag "
                + "in-phase Q time index mag phase 1e999 \357\273\277 \377\376 \342\210\222 \302\240 \32";
    }
}
