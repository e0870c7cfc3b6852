package lowcrest.recording.text;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.FileName;
import lowcrest.recording.format.Format;
import lowcrest.recording.format.Request;
import lowcrest.recording.format.SampleSink;
import lowcrest.recording.format.Writing;

/** CSV and other tables of numbers. */
public final class TextFormat implements Format, Writing {
    @Override
    public String name() {
        return "text";
    }

    @Override
    public List<String> endings() {
        return List.of("csv", "tsv", "txt", "text");
    }

    /** Whether the bytes begin with lines of numbers, in ASCII or UTF-16. */
    @Override
    public boolean recognises(Bytes bytes) throws IOException {
        byte[] head = bytes.array(0, 4096);
        String text = new String(head, TextEncoding.of(head));
        long digits = text.chars().filter(c -> c >= '0' && c <= '9').count();
        return 5 * digits > text.length()
                && text.chars().noneMatch(c -> c < ' ' && "\t\r\n\u001a".indexOf(c) < 0)
                && text.chars().anyMatch(c -> ",; \t\r\n".indexOf(c) >= 0);
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        return TextSource.read(request, bytes);
    }

    @Override
    public Optional<Writing> writing() {
        return Optional.of(this);
    }

    @Override
    public boolean hasMagic() {
        return false;
    }

    @Override
    public Datatype stored(Path name, Datatype wanted) {
        return Writing.among(name, wanted, "cf32");
    }

    @Override
    public SampleSink open(Path name, List<FileChannel> files, Datatype type, Metadata metadata) throws IOException {
        return new TextSink(files.get(0), FileName.of(name).ending().equals("tsv") ? '\t' : ',');
    }
}
