package lowcrest.recording;

import static lowcrest.fuzz.FuzzTarget.input;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.zip.Deflater;
import lowcrest.fuzz.FuzzTarget;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Sinks;

/** A fuzz target for each kind of recording. */
public final class RecordingTargets {
    private static final String SIZES = " \0\0\0\0 \377\377\377\377 \377\377\377\177 \0\0\0\200 ";

    private RecordingTargets() {}

    /** Metadata beside fixed samples, and archives. What is read is also cut, annotated and written again. */
    public static final class Sigmf extends RecordingTarget {
        public Sigmf(Path scratch) {
            super(
                    scratch,
                    new Way("pair.sigmf-meta", "", ""),
                    new Way("pair.sigmf-meta", "", "1"),
                    new Way("pair.sigmf-meta", "cs8", "interleaved"),
                    new Way("in.sigmf", "", ""),
                    new Way("in.sigmf", "", "seed,0"));
        }

        @Override
        public List<byte[]> seeds() throws IOException {
            byte[] archive = written("seed.sigmf", Datatype.CS8);
            return List.of(
                    input(0, written("pair", Datatype.CF32)),
                    input(0, FuzzTarget.golden("measure-v1.sigmf-meta")),
                    input(1, """
                            {"global":{"core:datatype":"ru16_be","core:num_channels":4,"core:offset":5,"core:sample_rate":1e6,
                            "core:dataset":"pair.sigmf-data","core:trailing_bytes":2,"core:sha512":"00","x:y":[1.5,{"z":null}]},
                            "captures":[{"core:sample_start":5,"core:header_bytes":4,"core:datetime":"2020-01-01T00:00:00Z"},
                            {"core:sample_start":"9","core:header_bytes":8,"core:global_index":20,"core:frequency":1e9}],
                            "annotations":[{"core:sample_start":6}]}"""),
                    input(3, archive),
                    input(4, archive));
        }

        @Override
        public String words() {
            return """
                    "global" "captures" "annotations" "core:datatype": "core:sample_rate": "core:num_channels": "core:offset": \
                    "core:dataset": "core:sha512": "core:trailing_bytes": "core:metadata_only": "core:extensions": \
                    "core:sample_start": "core:sample_count": "core:header_bytes": "core:global_index": "core:frequency": \
                    "core:datetime": "core:freq_lower_edge": "core:freq_upper_edge": "core:generator": "lowcrest:profile": \
                    cf64_be ci24_le cu8 rf32_le null true NaN -Infinity 1e99 1e-99 1e9999999999 9223372036854775807 \
                    17592186044416 {} [] \\u0000 \\ud800 .sigmf-meta .sigmf-data ustar 77777777777 path= size= \
                    GNU.sparse.size= GNU.sparse.map= ././@LongLink +1000000000-12-31T23:59:59Z""" + SIZES;
        }

        @Override
        void use(Recording recording) throws IOException {
            super.use(recording);
            double rateHz = recording.metadata().sampleRateHz().orElse(1);
            Metadata cut = new Conversion(3, 100, rateHz, rateHz / 2, rateHz / 8, 1).apply(recording.metadata(), 50);
            SigmfJson.bytes(SigmfJson.tree(Datatype.CF32, cut));
            if (recording.kind() == FileKind.SIGMF) {
                Annotation note =
                        new Annotation(1, OptionalLong.of(1), Optional.of(new Annotation.Band(0, 1)), Map.of());
                new Annotator(recording).annotated("fuzz", List.of(note), rateHz);
            }
        }
    }

    /** WAV and RF64. */
    public static final class Wav extends RecordingTarget {
        public Wav(Path scratch) {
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

    /** Tables of numbers. */
    public static final class Csv extends RecordingTarget {
        public Csv(Path scratch) {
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

    /** NumPy's arrays. */
    public static final class Numpy extends RecordingTarget {
        public Numpy(Path scratch) {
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
                            text.replace("<c8", "<f4")
                                    .replace("(12,), ", "(2,12),")
                                    .getBytes(StandardCharsets.ISO_8859_1)),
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

    /** MAT-files. One way compresses the input first, so that the fuzzer's changes reach what is inside. */
    public static final class Matlab extends RecordingTarget {
        private static final int HEADER_BYTES = 128;
        private static final int COMPRESSING = 5;

        public Matlab(Path scratch) {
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
            int firstSize = ByteBuffer.wrap(ours).order(ByteOrder.nativeOrder()).getInt(HEADER_BYTES + 4);
            return List.of(
                    input(0, ours),
                    input(4, ours),
                    input(COMPRESSING, Arrays.copyOf(ours, HEADER_BYTES + 8 + firstSize)),
                    input(1, varied(Deflater.NO_COMPRESSION)),
                    input(3, varied(Deflater.NO_COMPRESSION)),
                    input(1, varied(Deflater.BEST_SPEED)));
        }

        @Override
        public String words() {
            return "IM MI 7.3 \16\0\0\0 \17\0\0\0 \6\0\0\0 \5\0\0\0 \11\0\0\0 \1\0\2\0 fs fc XDelta" + SIZES;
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
}
