package lowcrest.recording.wav;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.FormatWriter;
import lowcrest.recording.format.Request;
import lowcrest.recording.format.WritableFormat;

/** WAV and RF64, with I on the left. */
public final class WavFormat extends WritableFormat {
    public WavFormat() {
        super(
                "wav",
                List.of("wav", "wave", "rf64"),
                startsWith("(RIFF|RF64|BW64)....WAVE"),
                "cu8",
                "cs16",
                "cs24",
                "cs32",
                "cf32",
                "cf64");
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        return new WavReader(request, bytes).read();
    }

    /** Bytes are widened, since SDR++ and SDRangel read no integers but those of 16 bits. */
    @Override
    public Datatype usual(Datatype natural) {
        return natural.isInteger() && natural.bits() <= 16 ? Datatype.CS16 : Datatype.CF32;
    }

    @Override
    public Datatype stored(Path name, Datatype wanted) {
        return super.stored(name, wanted).equals(Datatype.CU8)
                ? new Datatype(Datatype.Kind.UNSIGNED, 8, false)
                : wanted;
    }

    @Override
    public FormatWriter open(Path name, List<FileChannel> files, Datatype type, Metadata metadata) throws IOException {
        return new WavSink(files.get(0), type, metadata);
    }

    @Override
    public Metadata kept(Metadata metadata) {
        return Metadata.of(WavSink.stored(metadata.sampleRateHz()), WavSink.stored(metadata.frequencyHz()));
    }
}
