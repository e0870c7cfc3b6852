package lowcrest.recording;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArraySet;
import lowcrest.fault.BadInput;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.FileName;
import lowcrest.recording.format.Format;
import lowcrest.recording.format.InputFiles;
import lowcrest.recording.format.Request;
import lowcrest.recording.raw.RawFormat;
import lowcrest.recording.sigmf.SigmfFiles;

/** Finds the files that a name means and the format to read them in, and opens them. */
final class Finder {
    final Request request;
    final FileName fileName;
    private final Path path;
    private final Optional<Format> asked;
    private final String fallback;
    final InputFiles files = new InputFiles();
    Format format = Formats.RAW;
    private Origin formatOrigin = Origin.HEADER;

    Finder(Path path, ReadOptions options) {
        this.path = path;
        fileName = FileName.of(path);
        asked = Formats.named(options.format());
        fallback = options.fallbacks().format();

        requireKnown(options.format());
        requireKnown(fallback);
        request = new Request(
                isStandardStream(path) ? "standard input" : path.toString(),
                Datatype.named(options.format()),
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
            if (request.type().isEmpty() && fallback.isEmpty()) {
                throw new BadInput(pair.data() + " has no "
                        + pair.meta().getFileName() + " beside it; bring that, or for the samples alone give `format`"
                        + RawFormat.advice(files.open(pair.data())));
            }
            return read(files.open(pair.data()));
        } else if (Files.exists(Path.of(path + ".sigmf"))) {
            return read(files.open(Path.of(path + ".sigmf")));
        }
        throw new BadInput(
                Files.isDirectory(path)
                        ? path + " is a folder, not a recording"
                        : "no recording " + path + ": there is no such file"
                                + (isPart || speaksForItself ? "" : ", and no " + pair.meta()));
    }

    Origin formatOrigin() {
        return request.type().isPresent() || asked.isPresent() ? Origin.OPTION : formatOrigin;
    }

    private Contents readPair(SigmfFiles pair) throws IOException {
        format = Formats.PAIR;
        return format.read(request, files.open(pair.meta()));
    }

    /** A header counts first, so that none is read as samples. Then come the user's word, the name, the fallback and the looks. */
    private Contents read(Bytes bytes) throws IOException {
        if (fileName.isCompressed()) {
            throw request.refusal("is compressed; unpack it, or save the samples as CSV or .npy");
        }
        Optional<Format> byMagic = Formats.byMagic(bytes);
        if (byMagic.isPresent()) {
            format = byMagic.get();
            if (asked.isPresent() && !asked.equals(byMagic)) {
                throw request.refusal(
                        "is in the format " + format.name + ", not " + asked.get().name + "; leave out `format`");
            }
            return format.read(request, bytes);
        }
        Foreign.refuse(request, bytes);
        if (asked.isPresent()) {
            return readWithoutMagic(asked.get(), bytes);
        }
        Optional<Format> claimant =
                request.path().isPresent() ? Formats.claiming(request.path().get()) : Optional.empty();
        Optional<Format> byEnding = Formats.named(fileName.ending());
        if (claimant.isPresent()) {
            format = claimant.get();
            formatOrigin = format.hasMagic() ? Origin.HEADER : Origin.NAME;
            return format.read(request, bytes);
        } else if (request.type().isPresent()) {
            if (byEnding.filter(Format::hasMagic).isPresent()) {
                request.warn("lacks the header of a ." + fileName.ending()
                        + " file, or it is damaged; all of it was read as samples");
            }
            return readRaw(request.type(), bytes);
        } else if (byEnding.isPresent() || fileName.type().isPresent()) {
            formatOrigin = Origin.NAME;
            return byEnding.isPresent() ? readWithoutMagic(byEnding.get(), bytes) : readRaw(fileName.type(), bytes);
        }
        formatOrigin = fallback.isEmpty() ? Origin.HEADER : Origin.OPTION;
        Optional<Format> last = fallback.isEmpty() ? Formats.byLooks(bytes) : Formats.named(fallback);
        return last.isPresent() ? readWithoutMagic(last.get(), bytes) : readRaw(Datatype.named(fallback), bytes);
    }

    private Contents readWithoutMagic(Format named, Bytes bytes) throws IOException {
        if (named.hasMagic()) {
            throw request.refusal(named.withoutMagic()
                    .orElse("does not begin as a ." + named.name + " file does; for raw samples give `format`"
                            + RawFormat.advice(bytes)));
        }
        format = named;
        return format.read(request, bytes);
    }

    private Contents readRaw(Optional<Datatype> type, Bytes bytes) throws IOException {
        if (type.isPresent()) {
            RawFormat.doubt(request, bytes, type.get(), Formats.byLooks(RawFormat.middle(bytes)));
        }
        return Formats.RAW.read(type.map(request::as).orElse(request), bytes);
    }

    private static void requireKnown(String word) {
        if (!word.isEmpty()
                && Formats.named(word).isEmpty()
                && Datatype.named(word).isEmpty()) {
            throw new BadInput("unknown format '" + word + "'; choose from " + RawFormat.TYPES
                    + ", a SigMF datatype such as ci16_be, or sigmf, wav, npy, mat or text");
        }
    }
}
