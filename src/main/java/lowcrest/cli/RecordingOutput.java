package lowcrest.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalDouble;
import lowcrest.recording.SampleFormat;
import lowcrest.recording.SampleWriter;
import lowcrest.recording.SigmfFiles;
import lowcrest.recording.SigmfMetadata;
import lowcrest.waveform.Profile;

/** A SigMF recording that a command writes. */
final class RecordingOutput {
    final SigmfFiles files;
    final SampleWriter writer;
    private final Outputs.Staged meta;
    private final Outputs.Staged data;

    RecordingOutput(
            Outputs outputs,
            Path name,
            SampleFormat format,
            Profile profile,
            OptionalDouble frequencyHz,
            String description)
            throws IOException {
        files = SigmfFiles.named(name);
        meta = outputs.stage(files.meta());
        data = outputs.stage(files.data());
        meta.write(new SigmfMetadata(
                        format,
                        OptionalDouble.of(profile.sampleRateHz()),
                        frequencyHz,
                        description,
                        ProfileOptions.describe(profile))
                .toJson());
        writer = new SampleWriter(data.channel, format);
    }

    void keep() {
        data.keep();
        meta.keep();
    }
}
