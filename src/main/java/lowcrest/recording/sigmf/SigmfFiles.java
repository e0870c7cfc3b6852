package lowcrest.recording.sigmf;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import lowcrest.fault.BadInput;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.FileName;

/** The two files of a SigMF recording. */
public record SigmfFiles(Path meta, Path data) {
    static final String META = ".sigmf-meta";
    static final String DATA = ".sigmf-data";

    /** From the name of either file, or their stem, with or without {@code .sigmf}. */
    public static SigmfFiles named(Path path) {
        Path name = path.getFileName();
        String stem = name == null ? "" : name.toString().replaceFirst("\\.sigmf(-meta|-data)?$", "");
        if (stem.isEmpty()) {
            throw new BadInput("'" + path + "' is not a name for a recording");
        }
        return new SigmfFiles(path.resolveSibling(stem + META), path.resolveSibling(stem + DATA));
    }

    /** Where the metadata of a file of another kind goes: {@code a.sigmf-meta} for {@code a.cs8}. */
    public static Path beside(Path file) {
        return FileName.withEnding(file, META.substring(1));
    }

    /** Whether the metadata {@link #beside} a file names it as its data. */
    public static boolean hasSidecar(Path file, Consumer<String> unreadable) {
        Path sidecar = beside(file);
        if (!Files.isRegularFile(sidecar)) {
            return false;
        }
        try (FileChannel channel = FileChannel.open(sidecar)) {
            return new SigmfHeader(sidecar.toString(), Bytes.of(channel))
                    .dataset()
                    .equals(Optional.of(String.valueOf(file.getFileName())));
        } catch (IOException | BadInput e) {
            unreadable.accept(String.valueOf(e.getMessage()));
            return false;
        }
    }
}
