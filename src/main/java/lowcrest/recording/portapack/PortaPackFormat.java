package lowcrest.recording.portapack;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.BinarySink;
import lowcrest.recording.format.BinarySource;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.FileName;
import lowcrest.recording.format.FormatWriter;
import lowcrest.recording.format.Request;
import lowcrest.recording.format.WritableFormat;

/** Raw samples, with their rate and centre in a {@code .TXT} file of the same name, as the Mayhem firmware has them. */
public final class PortaPackFormat extends WritableFormat {
    static final int MAX_SETTINGS_BYTES = 4096;

    private static final String RATE = "sample_rate";
    private static final String CENTRE = "center_frequency";

    private final Datatype type;

    /** For {@code .C16} or {@code .C8}. */
    public PortaPackFormat(Datatype type) {
        super("c" + type.bits(), List.of("c" + type.bits()), /* magic= */ null, type.label());
        this.type = type;
    }

    @Override
    public boolean claims(Path file) {
        return FileName.of(file).ending().equals(name);
    }

    @Override
    public boolean isSamplesAlone() {
        return true;
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        Optional<Path> file = request.path().stream()
                .flatMap(samples -> Stream.of("TXT", "txt").map(ending -> FileName.withEnding(samples, ending)))
                .filter(Files::isRegularFile)
                .findFirst();
        String settings = file.isEmpty() ? "" : request.files().open(file.get()).text(0, MAX_SETTINGS_BYTES);
        return new Contents(
                BinarySource.signal(request, bytes, request.layout(type, 1, true), 0, Bytes.ENDLESS),
                Metadata.ofHeader(setting(request, settings, RATE), setting(request, settings, CENTRE)));
    }

    @Override
    public List<Path> files(Path name) {
        return List.of(FileName.withEnding(name, "TXT"), name);
    }

    @Override
    public FormatWriter open(Path name, List<FileChannel> files, Datatype stored, Metadata metadata)
            throws IOException {
        requireRateHz(name, metadata);
        Metadata kept = kept(metadata);
        String settings = line(CENTRE, kept.frequencyHz()) + line(RATE, kept.sampleRateHz());
        BinarySink.append(files.get(0), StandardCharsets.US_ASCII.encode(settings));
        return new BinarySink(files.get(1), stored);
    }

    @Override
    public Metadata kept(Metadata metadata) {
        return Metadata.ofHeader(whole(metadata.sampleRateHz()), whole(metadata.frequencyHz()));
    }

    @Override
    public Optional<String> caution(Metadata metadata) {
        return kept(metadata).frequencyHz().isPresent()
                ? Optional.empty()
                : Optional.of(
                        "has no centre frequency, and without one a PortaPack ignores its rate too; give `frequency`");
    }

    /** The firmware reads whole hertz. */
    private static double whole(OptionalDouble hz) {
        return Math.rint(hz.orElse(0));
    }

    private static String line(String key, OptionalDouble hz) {
        return hz.isEmpty() ? "" : key + "=" + (long) hz.getAsDouble() + "\r\n";
    }

    private static double setting(Request request, String settings, String key) {
        Matcher line = Pattern.compile("(?<!\\w)" + key + "[ \\t]*=(.*)").matcher(settings);
        return line.find() ? request.decimal(key, line.group(1).strip()) : 0;
    }
}
