package lowcrest.recording.sigmf;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.Request;
import lowcrest.recording.format.SampleSink;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** Reads a recording in place from a SigMF archive, which is a tar file. Nothing is unpacked, so its paths mean nothing. */
public final class SigmfArchive extends SigmfFormat {
    static final int RECORD_BYTES = 512;

    private static final int MAX_ENTRIES = 10_000;
    /** Of one entry's headers, with their long names and attributes. */
    private static final int MAX_HEADER_BYTES = 1 << 16;

    private static final int MAX_ALL_HEADERS_BYTES = 32 << 20;

    static long padded(long bytes) {
        return (bytes + RECORD_BYTES - 1) / RECORD_BYTES * RECORD_BYTES;
    }

    @Override
    public List<String> endings() {
        return List.of("sigmf");
    }

    @Override
    public boolean recognises(Bytes bytes) throws IOException {
        return bytes.text(257, 5).equals("ustar");
    }

    @Override
    public SampleSink open(Path name, List<FileChannel> files, Datatype type, Metadata metadata) throws IOException {
        return new ArchiveSink(files.get(0), String.valueOf(name.getFileName()), type, metadata);
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        if (bytes.isPipe()) {
            throw request.refusal("is an archive, which cannot be read as a stream; name its file");
        }
        Map<String, Bytes> entries = entries(request, bytes);
        // macOS adds a ._ twin to each file.
        List<String> stems = entries.keySet().stream()
                .filter(name ->
                        name.endsWith(SigmfFiles.META) && !lastPart(name).startsWith("._"))
                .map(name -> name.substring(0, name.length() - SigmfFiles.META.length()))
                .toList();
        if (stems.isEmpty()) {
            throw request.refusal("holds no " + SigmfFiles.META + " file, so it is no SigMF archive, or was cut short");
        }
        String[] choice = request.select().split(",", 2);
        List<String> named = stems.stream()
                .filter(stem -> stem.equals(choice[0]) || lastPart(stem).equals(choice[0]))
                .toList();
        if (named.size() != 1 && stems.size() > 1) {
            throw request.refusal(
                    "holds " + stems.size() + " recordings; choose one with --select: " + Request.listed(stems));
        }
        String stem = named.isEmpty() ? stems.get(0) : named.get(0);
        String channel = named.isEmpty() ? request.select() : choice.length == 2 ? choice[1] : "";
        SigmfHeader header = new SigmfHeader(
                request.name() + "'s " + stem + SigmfFiles.META,
                Objects.requireNonNull(entries.get(stem + SigmfFiles.META)));
        String dataName = header.dataset()
                .map(file -> stem.substring(0, stem.lastIndexOf('/') + 1) + file)
                .orElse(stem + SigmfFiles.DATA);
        Bytes data = entries.get(dataName);
        if (data == null) {
            throw request.refusal("has metadata with no samples beside it; it needs " + Request.quoted(dataName));
        }
        return SigmfReader.read(request.selecting(channel), header, data);
    }

    /** Each entry gets a parser of its own, which lets the samples be leapt over and a cut archive be read. */
    private static Map<String, Bytes> entries(Request request, Bytes bytes) {
        Map<String, Bytes> entries = new LinkedHashMap<>();
        long position = 0;
        long headerBytes = 0;
        for (int n = 0; position < bytes.size(); n++) {
            if (n == MAX_ENTRIES) {
                throw request.refusal("has over " + MAX_ENTRIES + " entries, the limit; unpack it");
            }
            Bytes.Stream in = new Bytes.Stream(bytes.part(position, MAX_HEADER_BYTES), 0);
            TarArchiveEntry entry;
            try (TarArchiveInputStream tar = new TarArchiveInputStream(in, RECORD_BYTES, "UTF-8")) {
                entry = tar.getNextEntry();
            } catch (IOException | RuntimeException damaged) {
                if (in.position() == MAX_HEADER_BYTES) {
                    throw longHeaders(request);
                }
                request.warnOfDamage(position);
                break;
            }
            headerBytes += in.position();
            if (in.position() == MAX_HEADER_BYTES || headerBytes > MAX_ALL_HEADERS_BYTES) {
                throw longHeaders(request);
            } else if (entry == null) {
                break;
            } else if (entry.isSparse()) {
                throw request.refusal("stores " + Request.quoted(entry.getName()) + " as a sparse file; unpack it");
            }
            position += padded(in.position());
            Bytes content = bytes.part(position, entry.getSize());
            if (content.size() < entry.getSize()) {
                request.warnReadInPart("is cut short");
            }
            if (entry.isFile() && !entry.isLink() && !entry.isSymbolicLink()) {
                entries.put(entry.getName(), content);
            }
            position += padded(content.size());
        }
        return entries;
    }

    private static IllegalArgumentException longHeaders(Request request) {
        return request.refusal("has names and attributes past the limit of " + (MAX_HEADER_BYTES >> 10)
                + " KiB for an entry or " + (MAX_ALL_HEADERS_BYTES >> 20) + " MiB in all; unpack it");
    }

    private static String lastPart(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }
}
