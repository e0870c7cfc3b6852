package lowcrest.recording.iqtar;

import static lowcrest.fuzz.FuzzTarget.input;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import lowcrest.fuzz.FuzzTarget;
import lowcrest.recording.RecordingTarget;

/** iq-tar files. One way makes the archive from the input, so that the fuzzer's changes reach the XML. */
public final class IqTarTarget extends RecordingTarget {
    public IqTarTarget(Path scratch) {
        super(scratch, new Way("in.iq.tar", "", ""), new Way("in.iq.tar", "", "1"));
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        return List.of(
                input(0, IqTarTest.archive(IqTarTest.xml("complex", 1))),
                input(2, IqTarTest.xml("complex", 1)),
                input(3, IqTarTest.xml("complex", 2)));
    }

    @Override
    public String words() {
        return "complex real polar int8 int32 float32 float64 <!DOCTYPE <![CDATA[ ]]> &amp; &#0; encoding= ustar 1e999 17592186044416"
                + SIZES;
    }

    @Override
    public boolean read(byte[] input) throws IOException {
        int choice = FuzzTarget.choice(input, 4);
        String xml = new String(FuzzTarget.contents(input), StandardCharsets.ISO_8859_1);
        return super.read(choice < 2 ? input : input(choice, IqTarTest.archive(xml)));
    }
}
