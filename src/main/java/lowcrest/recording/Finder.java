package lowcrest.recording;

import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArraySet;

/** Finds the files that a name means and the reader for them, and holds them open. */
final class Finder implements Closeable {
    private static final int EXAMINED_BYTES = 1 << 15;
    private static final String TYPES = "cs8, cu8, cs16, cf32 or cf64";

    final Request request;
    final FileName fileName;
    private final Path path;
    private final Optional<FileKind> askedKind;
    private final List<Path> files = new ArrayList<>();
    private final List<Closeable> opened = new ArrayList<>();
    private Origin formatOrigin = Origin.HEADER;
    private boolean pipe;

    Finder(Path path, ReadOptions options) {
        this.path = path;
        fileName = FileName.of(path);
        askedKind = FileKind.named(options.format());
        Optional<Datatype> type = Datatype.named(options.format());
        if (!options.format().isEmpty() && askedKind.isEmpty() && type.isEmpty()) {
            throw new IllegalArgumentException("unknown format '" + options.format() + "'; choose from " + TYPES
                    + ", a SigMF datatype such as ci16_be, or sigmf, wav, npy, mat or text");
        }
        request = new Request(
                isStandardStream(path) ? "standard input" : path.toString(),
                type,
                options.select().strip(),
                new CopyOnWriteArraySet<>());
    }

    static boolean isStandardStream(Path path) {
        return path.toString().equals("-");
    }

    Contents find() throws IOException {
        if (isStandardStream(path)) {
            pipe = true;
            return read(new PipeBytes(request.name(), System.in));
        }
        SigmfFiles pair = SigmfFiles.named(path);
        boolean isPart = fileName.ending().startsWith("sigmf-");
        boolean isWhole = Files.exists(path) && !Files.isDirectory(path) && !isPart;
        boolean speaksForItself =
                fileName.type().isPresent() || FileKind.named(fileName.ending()).isPresent();
        if (Files.exists(pair.meta()) && !(isWhole && speaksForItself)) {
            return readPair(pair);
        } else if (isWhole) {
            boolean described = SigmfFiles.hasSidecar(
                    path, problem -> request.warn("was read without the metadata beside it: " + problem));
            return described ? readPair(SigmfFiles.named(SigmfFiles.beside(path))) : read(open(path));
        } else if (Files.exists(pair.data())) {
            if (request.type().isEmpty()) {
                throw new IllegalArgumentException(pair.data() + " has no "
                        + pair.meta().getFileName() + " beside it; bring that, or for the samples alone give --format"
                        + advice(examine(open(pair.data()))));
            }
            return read(open(pair.data()));
        } else if (Files.exists(Path.of(path + ".sigmf"))) {
            return read(open(Path.of(path + ".sigmf")));
        }
        throw new IllegalArgumentException(
                Files.isDirectory(path)
                        ? path + " is a folder, not a recording"
                        : "no recording " + path + ": there is no such file"
                                + (isPart || speaksForItself ? "" : ", and no " + pair.meta()));
    }

    /** With SigMF metadata first. */
    List<Path> files() {
        return List.copyOf(files);
    }

    Origin formatOrigin() {
        return request.type().isPresent() || askedKind.isPresent() ? Origin.OPTION : formatOrigin;
    }

    boolean isPipe() {
        return pipe;
    }

    @Override
    public void close() throws IOException {
        for (Closeable file : opened) {
            file.close();
        }
    }

    private Contents readPair(SigmfFiles pair) throws IOException {
        SigmfHeader header = new SigmfHeader(pair.meta().toString(), open(pair.meta()));
        Path data = header.dataset().map(pair.meta()::resolveSibling).orElse(pair.data());
        if (!Files.exists(data)) {
            throw new IllegalArgumentException(
                    pair.meta() + " has no samples beside it; a SigMF recording needs " + data);
        }
        return SigmfReader.read(request, FileKind.SIGMF, header, open(data));
    }

    private Bytes open(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IllegalArgumentException(file + " is a folder, not a file");
        }
        files.add(file);
        if (Files.isRegularFile(file)) {
            FileChannel channel = FileChannel.open(file);
            opened.add(channel);
            return FileBytes.of(channel);
        }
        InputStream in = new FileInputStream(file.toFile());
        opened.add(in);
        pipe = true;
        return new PipeBytes(file.toString(), in);
    }

    private Contents read(Bytes bytes) throws IOException {
        if (fileName.isCompressed()) {
            throw request.refusal("is compressed; unpack it, or save the samples as CSV or .npy");
        }
        Optional<FileKind> signed = FileKind.signedAs(bytes);
        FileKind kind = askedKind.or(() -> signed).orElse(FileKind.RAW);
        if (kind == FileKind.RAW && request.type().isEmpty()) {
            formatOrigin = Origin.NAME;
            kind = FileKind.named(fileName.ending()).orElse(FileKind.RAW);
            if (kind == FileKind.RAW && fileName.type().isEmpty() && new LikelyType(bytes.array(0, 4096)).isText()) {
                formatOrigin = Origin.HEADER;
                kind = FileKind.TEXT;
            }
        }
        if (kind != FileKind.RAW && kind != FileKind.TEXT && !signed.equals(Optional.of(kind))) {
            throw request.refusal(
                    kind == FileKind.MAT
                            ? "is no MAT-file of version 5 to 7; " + MatReader.SAVE_AS_7
                            : "does not begin as a ." + kind.label + " file does; for raw samples give --format"
                                    + advice(examine(bytes)));
        }
        return switch (kind) {
            case SIGMF, ARCHIVE -> SigmfArchive.read(request, bytes);
            case WAV -> WavReader.read(request, bytes);
            case NPY -> Npy.read(request, bytes);
            case MAT -> MatReader.read(request, bytes);
            case TEXT -> TextSource.read(request, bytes);
            case RAW -> readRaw(bytes);
        };
    }

    private Contents readRaw(Bytes bytes) throws IOException {
        LikelyType looks = examine(bytes);
        Datatype type = request.type()
                .or(fileName::type)
                .orElseThrow(() ->
                        request.refusal("does not say how its samples are stored; give --format" + advice(looks)));
        Optional<String> likely =
                looks.isText() ? Optional.of("text") : looks.guess().map(Datatype::label);
        boolean absurd = looks.isAbsurdAs(type);
        boolean guessable = type.isInteger() ? SampleFormat.of(type) != null : absurd || type.equals(Datatype.CF64);
        if (guessable && likely.isPresent() && !likely.get().equals(type.label())) {
            request.warn("was read as " + type.label() + " but looks like " + likely.get()
                    + "; if it is, give --format " + likely.get());
        } else if (absurd) {
            request.warn("holds NaNs or absurd values when read as " + type.label() + "; check --format");
        }
        List<Extents.Extent> whole = List.of(new Extents.Extent(0, Bytes.ENDLESS));
        return Contents.bare(
                FileKind.RAW,
                BinarySource.signal(request, bytes, request.layout(type, 1, true), () -> Extents.of(whole)));
    }

    /** A file's middle, since its start may be silence or a tuning transient. */
    private static LikelyType examine(Bytes bytes) throws IOException {
        long start = bytes.isPipe() ? 0 : Math.max(0, bytes.size() - EXAMINED_BYTES) / 32 * 16;
        return new LikelyType(bytes.array(start, EXAMINED_BYTES));
    }

    private static String advice(LikelyType looks) {
        return " " + TYPES
                + looks.guess()
                        .map(type -> " (it looks like " + type.label() + ")")
                        .orElse("");
    }
}
