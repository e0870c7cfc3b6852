package lowcrest.recording;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import lowcrest.recording.blue.BlueFormat;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Format;
import lowcrest.recording.format.WritableFormat;
import lowcrest.recording.grmeta.GrMetaFormat;
import lowcrest.recording.iqtar.IqTarFormat;
import lowcrest.recording.mat.MatFormat;
import lowcrest.recording.npy.NpyFormat;
import lowcrest.recording.portapack.PortaPackFormat;
import lowcrest.recording.raw.RawFormat;
import lowcrest.recording.sdriq.SdriqFormat;
import lowcrest.recording.sigmf.SigmfArchive;
import lowcrest.recording.sigmf.SigmfPair;
import lowcrest.recording.text.TextFormat;
import lowcrest.recording.tiq.TiqFormat;
import lowcrest.recording.wav.WavFormat;
import lowcrest.recording.wv.WvFormat;
import org.apache.commons.io.function.IOPredicate;

/** The registry of formats. */
final class Formats {
    /** What is written when a name has no known ending. */
    static final SigmfPair PAIR = new SigmfPair();

    /** What is read when no other format claims a file. */
    static final RawFormat RAW = new RawFormat();

    /** The formats that an ending or their contents pick, in the order in which they are tried. */
    private static final List<Format> ALL = List.of(
            new WavFormat(),
            new NpyFormat(),
            new MatFormat(),
            new IqTarFormat(),
            new SigmfArchive(), // takes any other tar file
            new BlueFormat(),
            new WvFormat(),
            new TiqFormat(),
            new GrMetaFormat(),
            new SdriqFormat(),
            new PortaPackFormat(Datatype.CS16),
            new PortaPackFormat(Datatype.CS8),
            new TextFormat());

    private Formats() {}

    /** By a file's ending, or a word for {@code format}. */
    static Optional<Format> named(String word) {
        String ending = word.strip().toLowerCase(Locale.ROOT);
        return ALL.stream().filter(format -> format.endings.contains(ending)).findFirst();
    }

    /** The format whose magic the bytes carry. */
    static Optional<Format> byMagic(Bytes bytes) throws IOException {
        return first(format -> format.recognises(bytes));
    }

    /** The format that {@linkplain Format#claims claims} a file. */
    static Optional<Format> claiming(Path file) throws IOException {
        return first(format -> format.claims(file));
    }

    /** One ending for each format that is written, for a message. */
    static String writtenEndings() {
        return ALL.stream()
                .filter(WritableFormat.class::isInstance)
                .map(format -> "." + format.endings.get(0))
                .collect(Collectors.joining(", "));
    }

    /** The format with no magic that the bytes resemble. */
    static Optional<Format> byLooks(Bytes bytes) throws IOException {
        return first(format -> format.resembles(bytes));
    }

    private static Optional<Format> first(IOPredicate<Format> fits) throws IOException {
        for (Format format : ALL) {
            if (fits.test(format)) {
                return Optional.of(format);
            }
        }
        return Optional.empty();
    }
}
