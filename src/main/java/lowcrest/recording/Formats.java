package lowcrest.recording;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Format;
import lowcrest.recording.mat.MatFormat;
import lowcrest.recording.npy.NpyFormat;
import lowcrest.recording.raw.RawFormat;
import lowcrest.recording.sigmf.SigmfArchive;
import lowcrest.recording.sigmf.SigmfPair;
import lowcrest.recording.text.TextFormat;
import lowcrest.recording.wav.WavFormat;

/** The registry of formats. */
final class Formats {
    /** What is written when a name has no known ending. */
    static final SigmfPair PAIR = new SigmfPair();

    /** What is read when no other format claims a file. */
    static final RawFormat RAW = new RawFormat();

    /** Those that an ending or their contents pick, in the order in which they are tried. */
    private static final List<Format> ALL = List.of(
            new WavFormat(), // RIFF
            new NpyFormat(), // NumPy
            new MatFormat(), // MATLAB
            new SigmfArchive(), // tar
            new TextFormat());

    private Formats() {}

    /** By a file's ending, or a word for {@code --format}. */
    static Optional<Format> named(String word) {
        String ending = word.strip().toLowerCase(Locale.ROOT);
        return ALL.stream().filter(format -> format.endings().contains(ending)).findFirst();
    }

    /** The format whose magic the bytes carry. */
    static Optional<Format> byMagic(Bytes bytes) throws IOException {
        return first(bytes, /* withMagic= */ true);
    }

    /** The format with no magic that the bytes resemble. */
    static Optional<Format> byLooks(Bytes bytes) throws IOException {
        return first(bytes, /* withMagic= */ false);
    }

    private static Optional<Format> first(Bytes bytes, boolean withMagic) throws IOException {
        for (Format format : ALL) {
            if (format.hasMagic() == withMagic && format.recognises(bytes)) {
                return Optional.of(format);
            }
        }
        return Optional.empty();
    }
}
