package lowcrest.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import lowcrest.recording.SampleFormat;
import lowcrest.recording.SampleReader;
import lowcrest.recording.SigmfFiles;
import lowcrest.recording.SigmfMetadata;
import org.jspecify.annotations.Nullable;

/**
 * A recording that a command reads: SigMF, or raw samples whose format an option or the file's ending gives.
 *
 * @param samples 0 if unknown, as for a pipe
 */
record RecordingInput(Path data, SigmfMetadata metadata, long samples) {
    static final String FORMAT_HELP =
            "For a raw file whose ending does not say: cs8 (as hackrf_transfer writes), cu8, cs16 or cf32.";

    /** The recording that {@code --radio} names, unless that looks like a slip of the keys. */
    static Path path(String radio) {
        if (radio.matches(
                "(?i)(-|rtl-?sdr|pluto(sdr)?|lime(sdr)?|uhd|usrp|bladerf|airspy|driver=.*|hackrf\\d+|(soapy|hackrf)[=,].*)")) {
            throw new IllegalArgumentException(
                    "'" + radio + "' is not a radio; name hackrf[:SERIAL] or soapy:driver=NAME, or write ./" + radio
                            + " for a recording");
        }
        return Path.of(radio);
    }

    static RecordingInput find(Path name, @Nullable String format, Outputs outputs) throws IOException {
        SigmfFiles files = SigmfFiles.named(name);
        boolean hasMetadata = Files.exists(files.meta());
        if (!hasMetadata && !Files.exists(name) && !Files.exists(files.data())) {
            throw new IllegalArgumentException(
                    "no recording " + name + ": there is no such file, and no " + files.meta());
        }
        Path data = hasMetadata || !Files.exists(name) ? files.data() : name;
        SigmfMetadata metadata;
        if (hasMetadata) {
            outputs.protect(files.meta());
            metadata = SigmfMetadata.read(files.meta());
        } else {
            metadata = new SigmfMetadata(
                    rawFormat(data, format, files), OptionalDouble.empty(), OptionalDouble.empty(), "", Map.of());
        }
        if (!Files.exists(data)) {
            throw new IllegalArgumentException(
                    files.meta() + " has no samples beside it; a SigMF recording needs " + data);
        }
        outputs.protect(data);
        return new RecordingInput(
                data, metadata, Files.size(data) / metadata.format().sampleBytes());
    }

    SampleReader open(Outputs outputs) throws IOException {
        return new SampleReader(outputs.openInput(data), metadata.format());
    }

    private static SampleFormat rawFormat(Path file, @Nullable String format, SigmfFiles files) {
        Function<SampleFormat, String> nameOf = known -> known.name().toLowerCase(Locale.ROOT);
        if (format != null) {
            return Parts.pick("format", format, List.of(SampleFormat.values()), nameOf);
        }
        return Arrays.stream(SampleFormat.values())
                .filter(known -> file.toString().toLowerCase(Locale.ROOT).endsWith("." + nameOf.apply(known)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        file + " has no " + files.meta().getFileName()
                                + " beside it; for raw samples give --format cs8, cu8, cs16 or cf32"));
    }
}
