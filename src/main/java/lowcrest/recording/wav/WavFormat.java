package lowcrest.recording.wav;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.Format;
import lowcrest.recording.format.FormatWriter;
import lowcrest.recording.format.Request;
import lowcrest.recording.format.Writing;

/** WAV and RF64, with I on the left. */
public final class WavFormat implements Format, Writing {
    @Override
    public String name() {
        return "wav";
    }

    @Override
    public List<String> endings() {
        return List.of("wav", "wave", "rf64");
    }

    @Override
    public boolean recognises(Bytes bytes) throws IOException {
        return bytes.text(0, 12).matches("(?s)(RIFF|RF64|BW64)....WAVE");
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        return WavReader.read(request, bytes);
    }

    @Override
    public Optional<Writing> writing() {
        return Optional.of(this);
    }

    /** Bytes are widened, since SDR++ and SDRangel read no integers but those of 16 bits. */
    @Override
    public Datatype usual(Datatype natural) {
        return natural.isInteger() && natural.bits() <= 16 ? Datatype.CS16 : Datatype.CF32;
    }

    @Override
    public Datatype stored(Path name, Datatype wanted) {
        Writing.among(name, wanted, "cu8", "cs16", "cs24", "cs32", "cf32", "cf64");
        return wanted.equals(Datatype.CU8) ? new Datatype(Datatype.Kind.UNSIGNED, 8, false) : wanted;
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
