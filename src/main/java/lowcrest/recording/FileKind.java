package lowcrest.recording;

import java.io.IOException;
import java.util.Locale;
import java.util.Optional;

/** The kinds of file that hold samples. */
enum FileKind {
    SIGMF("sigmf"),
    ARCHIVE("sigmf"),
    WAV("wav"),
    NPY("npy"),
    MAT("mat"),
    TEXT("text"),
    RAW("raw");

    final String label;

    FileKind(String label) {
        this.label = label;
    }

    /** By a file's ending, or a word for {@code --format}. */
    static Optional<FileKind> named(String word) {
        return Optional.ofNullable(
                switch (word.strip().toLowerCase(Locale.ROOT)) {
                    case "sigmf" -> ARCHIVE;
                    case "wav", "wave", "rf64" -> WAV;
                    case "npy" -> NPY;
                    case "mat" -> MAT;
                    case "csv", "tsv", "txt", "text" -> TEXT;
                    default -> null;
                });
    }

    /** By the signature at a file's start. */
    static Optional<FileKind> signedAs(Bytes bytes) throws IOException {
        String head = bytes.text(0, 512);
        if (head.matches("(?s)(RIFF|RF64|BW64)....WAVE.*")) {
            return Optional.of(WAV);
        } else if (head.startsWith(Npy.SIGNATURE)) {
            return Optional.of(NPY);
        } else if (head.matches("(?s)MATLAB \\d\\.\\d MAT-file.*")) {
            return Optional.of(MAT);
        }
        return head.startsWith("ustar", 257) ? Optional.of(ARCHIVE) : Optional.empty();
    }
}
