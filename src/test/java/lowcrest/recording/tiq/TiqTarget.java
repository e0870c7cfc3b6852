package lowcrest.recording.tiq;

import static lowcrest.fuzz.FuzzTarget.input;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import lowcrest.recording.RecordingTarget;

/** Tektronix's recordings. */
public final class TiqTarget extends RecordingTarget {
    public TiqTarget(Path scratch) {
        super(scratch, new Way("in.tiq", "", ""), new Way("-", "", ""));
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        return List.of(input(0, TiqTest.file(2, TiqTest.TWO_ACQUISITIONS)), input(1, TiqTest.file(4, "")));
    }

    @Override
    public String words() {
        return "Int16 Single Big <DataSet/> <!DOCTYPE <![CDATA[ ]]> &amp; &#0; encoding= 1e308 1e-308 17592186044416"
                + SIZES;
    }
}
