package lowcrest.recording;

import java.nio.file.Path;

/** The two files of a SigMF recording. */
public record SigmfFiles(Path meta, Path data) {
    private static final String META = ".sigmf-meta";
    private static final String DATA = ".sigmf-data";

    /** From the name of either file, or their stem, with or without {@code .sigmf}. */
    public static SigmfFiles named(Path path) {
        Path name = path.getFileName();
        String stem = name == null ? "" : name.toString().replaceFirst("\\.sigmf(-meta|-data)?$", "");
        if (stem.isEmpty()) {
            throw new IllegalArgumentException("'" + path + "' is not a name for a recording");
        }
        return new SigmfFiles(path.resolveSibling(stem + META), path.resolveSibling(stem + DATA));
    }
}
