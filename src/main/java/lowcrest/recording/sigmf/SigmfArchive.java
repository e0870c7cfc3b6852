package lowcrest.recording.sigmf;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.FormatWriter;
import lowcrest.recording.format.Request;
import lowcrest.recording.format.Tar;

/** Reads a recording in place from a SigMF archive, which is a tar file. */
public final class SigmfArchive extends SigmfFormat {
    public SigmfArchive() {
        super(List.of("sigmf"), Tar::isTar);
    }

    @Override
    public FormatWriter open(Path name, List<FileChannel> files, Datatype type, Metadata metadata) throws IOException {
        return new ArchiveSink(files.get(0), String.valueOf(name.getFileName()), type, metadata);
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        Map<String, Bytes> entries = Tar.entries(request, bytes);
        // macOS adds a ._ twin to each file.
        List<String> stems = entries.keySet().stream()
                .filter(name ->
                        name.endsWith(SigmfFiles.META) && !Tar.lastPart(name).startsWith("._"))
                .map(name -> name.substring(0, name.length() - SigmfFiles.META.length()))
                .toList();
        if (stems.isEmpty()) {
            throw request.refusal("holds no " + SigmfFiles.META + " file, so it is no SigMF archive, or was cut short");
        }
        String[] choice = request.select().split(",", 2);
        List<String> named = stems.stream()
                .filter(stem -> stem.equals(choice[0]) || Tar.lastPart(stem).equals(choice[0]))
                .toList();
        if (named.size() != 1 && stems.size() > 1) {
            throw request.refusal(
                    "holds " + stems.size() + " recordings; choose one with `select`: " + Request.listed(stems));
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
        return join(request.selecting(channel), header, data);
    }
}
