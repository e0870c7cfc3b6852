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

    RecordingOutput(Outputs outputs, Path name, SigmfMetadata metadata) throws IOException {
        files = SigmfFiles.named(name);
        meta = outputs.stage(files.meta());
        data = outputs.stage(files.data());
        meta.write(metadata.toJson());
        writer = new SampleWriter(data.channel, metadata.format());
    }

    /** A recording of frames, which notes their profile. */
    static RecordingOutput of(
            Outputs outputs,
            Path name,
            SampleFormat format,
            Profile profile,
            OptionalDouble frequencyHz,
            String description)
            throws IOException {
        return new RecordingOutput(
                outputs,
                name,
                new SigmfMetadata(
                        format,
                        OptionalDouble.of(profile.sampleRateHz()),
                        frequencyHz,
                        description,
                        ProfileOptions.describe(profile)));
    }

    /** Gives the files their names while samples are still being added. */
    void publish() {
        data.publish();
        meta.publish();
    }

    void keep() {
        data.keep();
        meta.keep();
    }
}
