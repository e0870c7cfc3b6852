package lowcrest.recording.mat;

import static lowcrest.fuzz.FuzzTarget.input;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.Deflater;
import lowcrest.fuzz.FuzzTarget;
import lowcrest.recording.Datatype;
import lowcrest.recording.RecordingTarget;
import lowcrest.recording.Recordings;
import lowcrest.recording.format.Bytes;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Sinks;

/** MAT-files. One way compresses the input first, so that the fuzzer's changes reach what is inside. */
public final class MatTarget extends RecordingTarget {
    private static final int HEADER_BYTES = 128;
    private static final int COMPRESSING = 5;

    public MatTarget(Path scratch) {
        super(
                scratch,
                new Way("in.mat", "", ""),
                new Way("in.mat", "", "s.x,1"),
                new Way("in.mat", "", "interleaved"),
                new Way("in.mat", "", "I,Q"),
                new Way("-", "", ""),
                new Way("in.mat", "", ""));
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        byte[] ours = written("seed.mat", Datatype.CF32);
        // The rate and the centre come first.
        int iqAt = HEADER_BYTES + 2 * 64;
        byte[] alone = ByteBuffer.allocate(ours.length - 2 * 64)
                .put(ours, 0, HEADER_BYTES)
                .put(ours, iqAt, ours.length - iqAt)
                .array();
        byte[] killed = ours.clone();
        ByteBuffer.wrap(killed)
                .put(21, Recordings.latin(new Unfinished(Datatype.CF32, iqAt, iqAt + 56, Bytes.ENDLESS).text()));
        return List.of(
                input(0, ours),
                input(4, ours),
                input(COMPRESSING, alone),
                input(0, killed),
                input(1, varied(Deflater.NO_COMPRESSION)),
                input(3, varied(Deflater.NO_COMPRESSION)),
                input(1, varied(Deflater.BEST_SPEED)));
    }

    @Override
    public String words() {
        return "IM MI 7.3 \16\0\0\0 \17\0\0\0 \6\0\0\0 \5\0\0\0 \11\0\0\0 \1\0\2\0 fs fc XDelta XDomain XUnit Hz"
                + SIZES;
    }

    @Override
    public boolean read(byte[] input) throws IOException {
        int start = 1 + HEADER_BYTES;
        if (input.length <= start || FuzzTarget.choice(input, COMPRESSING + 1) != COMPRESSING) {
            return super.read(input);
        }
        ByteBuffer packed = ByteBuffer.allocate(2 * input.length + 100).order(ByteOrder.LITTLE_ENDIAN);
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        deflater.setInput(input, start, input.length - start);
        deflater.finish();
        int length = deflater.deflate(packed.put(input, 0, start).putInt(15).putInt(0));
        deflater.end();
        return super.read(Arrays.copyOf(packed.putInt(start + 4, length).array(), packed.position()));
    }

    private static byte[] varied(int deflateLevel) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(4096);
        Mat5.newWriter(Sinks.wrap(bytes.order(
                        deflateLevel == Deflater.NO_COMPRESSION ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN)))
                .setDeflateLevel(deflateLevel)
                .writeMat(Mat5.newMatFile()
                        .addArray(
                                "s",
                                Mat5.newStruct()
                                        .set("x", Mat5.newMatrix(6, 4, MatlabType.Int16))
                                        .set("XDelta", Mat5.newScalar(1e-6))
                                        .set("note", Mat5.newString("text")))
                        .addArray("c", Mat5.newCell(1, 2))
                        .addArray("I", Mat5.newMatrix(1, 3))
                        .addArray("Q", Mat5.newMatrix(1, 3)));
        return Arrays.copyOf(bytes.array(), bytes.position());
    }
}
