package lowcrest.cli;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.recording.SampleReader;
import lowcrest.recording.SigmfFiles;
import lowcrest.recording.SigmfMetadata;
import lowcrest.waveform.Profile;

/** A SigMF recording that a command reads, with the profile to read it by. */
record RecordingInput(Profile profile, SampleReader reader, long samples) {
    /** Rates this close are one rate, seen by two crystals. */
    private static final double RATE_TOLERANCE = 200e-6;

    /** The recording that {@code --radio} names. */
    static Path path(String radio, String feedback) {
        if (radio.matches("(hackrf|soapy)(:.*)?")) {
            throw new IllegalArgumentException(
                    "this version has no driver for " + radio + "; --radio takes a SigMF recording's path");
        }
        if (!feedback.equals("none")) {
            throw new IllegalArgumentException(
                    "a recording cannot carry feedback; use --feedback none, or the link command");
        }
        return Path.of(radio);
    }

    static RecordingInput open(Path name, ProfileOptions options, Outputs outputs) throws IOException {
        SigmfFiles files = SigmfFiles.named(name);
        if (!Files.exists(files.meta())) {
            throw new IllegalArgumentException(
                    Files.exists(files.data()) || Files.isRegularFile(name)
                            ? name + " has no metadata beside it; a SigMF recording needs " + files.meta()
                            : "no recording " + name + ": there is no " + files.meta());
        }
        outputs.openInput(files.meta()).close();
        SigmfMetadata metadata = SigmfMetadata.read(files.meta());
        Profile profile = options.resolve(metadata.profile());
        double rateHz = metadata.sampleRateHz().orElse(profile.sampleRateHz());
        if (options.rate == null && !(Math.abs(rateHz / profile.sampleRateHz() - 1) < RATE_TOLERANCE)) {
            throw new IllegalArgumentException(
                    files.meta() + " is at " + Units.si(rateHz, "S/s") + " and the profile at "
                            + Units.si(profile.sampleRateHz(), "S/s") + "; give the sender's --profile or --rate");
        }
        if (!Files.exists(files.data())) {
            throw new IllegalArgumentException(
                    files.meta() + " has no samples beside it; a SigMF recording needs " + files.data());
        }
        FileChannel data = outputs.openInput(files.data());
        return new RecordingInput(
                profile,
                new SampleReader(data, metadata.format()),
                data.size() / metadata.format().sampleBytes());
    }
}
