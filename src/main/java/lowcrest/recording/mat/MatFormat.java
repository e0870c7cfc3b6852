package lowcrest.recording.mat;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import lowcrest.fault.BadInput;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.FormatWriter;
import lowcrest.recording.format.Request;
import lowcrest.recording.format.WritableFormat;

/** A MATLAB file, with its rate and centre in scalars beside the samples. */
public final class MatFormat extends WritableFormat {
    public MatFormat() {
        super("mat", List.of("mat"), startsWith("MATLAB \\d\\.\\d MAT-file"), "cf32", "cf64");
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        return MatReader.read(request, bytes);
    }

    @Override
    public Optional<String> withoutMagic() {
        return Optional.of("is no MAT-file of version 5 to 7; " + MatReader.SAVE_AS_7);
    }

    @Override
    public FormatWriter open(Path name, List<FileChannel> files, Datatype type, Metadata metadata) throws IOException {
        return new MatSink(files.get(0), type, metadata);
    }

    @Override
    public Metadata kept(Metadata metadata) {
        return Metadata.of(metadata.sampleRateHz(), metadata.frequencyHz());
    }

    @Override
    public void requireRoom(Path name, long samples) {
        if (samples > MatSink.MAX_SAMPLES) {
            throw new BadInput(name + " can take " + MatSink.MAX_SAMPLES
                    + " samples, the limit for a MAT-file; ask for fewer, or write .cf32 and use fread");
        }
    }
}
