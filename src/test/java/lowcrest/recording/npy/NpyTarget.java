package lowcrest.recording.npy;

import static lowcrest.fuzz.FuzzTarget.input;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import lowcrest.recording.Datatype;
import lowcrest.recording.RecordingTarget;

/** NumPy's arrays. */
public final class NpyTarget extends RecordingTarget {
    public NpyTarget(Path scratch) {
        super(
                scratch,
                new Way("in.npy", "", ""),
                new Way("in.npy", "", "1"),
                new Way("in.npy", "", "interleaved"),
                new Way("in.npy", "cu16", "0"),
                new Way("-", "", "0"));
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        byte[] ours = written("seed.npy", Datatype.CF32);
        String text = new String(ours, StandardCharsets.ISO_8859_1);
        return List.of(
                input(0, ours),
                input(4, written("seed.npy", Datatype.CF64)),
                input(
                        0,
                        text.replace("<c8", "<f4").replace("(12,), ", "(2,12),").getBytes(StandardCharsets.ISO_8859_1)),
                input(
                        1,
                        text.replace("<c8", ">i2")
                                .replace("(12,), ", "(12,4),")
                                .getBytes(StandardCharsets.ISO_8859_1)));
    }

    @Override
    public String words() {
        return "\223NUMPY 'descr': 'shape': 'fortran_order': True False <c8 >c16 <f8 |u1 <i4 |O [( 0, 1, 2, 1024, 3L, "
                + "99999999999999, 2147483648, ()" + SIZES;
    }
}
