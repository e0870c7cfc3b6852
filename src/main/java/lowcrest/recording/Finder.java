package lowcrest.recording;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArraySet;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.FileName;
import lowcrest.recording.format.Format;
import lowcrest.recording.format.InputFiles;
import lowcrest.recording.format.Request;
import lowcrest.recording.raw.RawFormat;
import lowcrest.recording.sigmf.SigmfFiles;

/** Finds the files that a name means and the reader for them, and holds them open. */
final class Finder implements Closeable {
    final Request request;
    final FileName fileName;
    private final Path path;
    private final Optional<Format> asked;
    private final InputFiles files = new InputFiles();
    private Format format = Formats.RAW;
    private Origin formatOrigin = Origin.HEADER;

    Finder(Path path, ReadOptions options) {
        this.path = path;
        fileName = FileName.of(path);
        asked = Formats.named(options.format());
        Optional<Datatype> type = Datatype.named(options.format());
        if (!options.format().isEmpty() && asked.isEmpty() && type.isEmpty()) {
            throw new IllegalArgumentException("unknown format '" + options.format() + "'; choose from "
                    + RawFormat.TYPES + ", a SigMF datatype such as ci16_be, or sigmf, wav, npy, mat or text");
        }
        request = new Request(
                isStandardStream(path) ? "standard input" : path.toString(),
                type,
                options.select().strip(),
                new CopyOnWriteArraySet<>(),
                files);
    }

    static boolean isStandardStream(Path path) {
        return path.toString().equals("-");
    }

    Contents find() throws IOException {
        if (isStandardStream(path)) {
            return read(files.stream(request.name(), System.in));
        }
        SigmfFiles pair = SigmfFiles.named(path);
        boolean isPart = fileName.ending().startsWith("sigmf-");
        boolean isWhole = Files.exists(path) && !Files.isDirectory(path) && !isPart;
        boolean speaksForItself =
                fileName.type().isPresent() || Formats.named(fileName.ending()).isPresent();
        if (Files.exists(pair.meta()) && !(isWhole && speaksForItself)) {
            return readPair(pair);
        } else if (isWhole) {
            boolean described = SigmfFiles.hasSidecar(
                    path, problem -> request.warn("was read without the metadata beside it: " + problem));
            return described ? readPair(SigmfFiles.named(SigmfFiles.beside(path))) : read(files.open(path));
        } else if (Files.exists(pair.data())) {
            if (request.type().isEmpty()) {
                throw new IllegalArgumentException(pair.data() + " has no "
                        + pair.meta().getFileName() + " beside it; bring that, or for the samples alone give --format"
                        + RawFormat.advice(files.open(pair.data())));
            }
            return read(files.open(pair.data()));
        } else if (Files.exists(Path.of(path + ".sigmf"))) {
            return read(files.open(Path.of(path + ".sigmf")));
        }
        throw new IllegalArgumentException(
                Files.isDirectory(path)
                        ? path + " is a folder, not a recording"
                        : "no recording " + path + ": there is no such file"
                                + (isPart || speaksForItself ? "" : ", and no " + pair.meta()));
    }

    /** With SigMF metadata first. */
    List<Path> files() {
        return files.opened();
    }

    Format format() {
        return format;
    }

    Origin formatOrigin() {
        return request.type().isPresent() || asked.isPresent() ? Origin.OPTION : formatOrigin;
    }

    boolean isPipe() {
        return files.hasPipe();
    }

    @Override
    public void close() throws IOException {
        files.close();
    }

    private Contents readPair(SigmfFiles pair) throws IOException {
        format = Formats.PAIR;
        return format.read(request, files.open(pair.meta()));
    }

    private Contents read(Bytes bytes) throws IOException {
        if (fileName.isCompressed()) {
            throw request.refusal("is compressed; unpack it, or save the samples as CSV or .npy");
        }
        Optional<Format> byMagic = Formats.byMagic(bytes);
        Optional<Format> found = asked.or(() -> byMagic);
        if (found.isEmpty() && request.type().isEmpty()) {
            found = Formats.named(fileName.ending());
            formatOrigin = Origin.NAME;
            if (found.isEmpty() && fileName.type().isEmpty()) {
                found = Formats.byLooks(bytes);
                formatOrigin = Origin.HEADER;
            }
        }
        if (found.isEmpty()) {
            return readRaw(bytes);
        }
        format = found.get();
        if (format.hasMagic() && !byMagic.equals(found)) {
            throw request.refusal(format.withoutMagic()
                    .orElse("does not begin as a ." + format.name() + " file does; for raw samples give --format"
                            + RawFormat.advice(bytes)));
        }
        return format.read(request, bytes);
    }

    private Contents readRaw(Bytes bytes) throws IOException {
        Optional<Datatype> type = request.type().or(fileName::type);
        if (type.isPresent()) {
            RawFormat.doubt(request, bytes, type.get(), Formats.byLooks(RawFormat.middle(bytes)));
        }
        return Formats.RAW.read(type.map(request::as).orElse(request), bytes);
    }
}
