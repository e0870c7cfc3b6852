package lowcrest.recording.sigmf;

import static lowcrest.fuzz.FuzzTarget.input;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import lowcrest.fuzz.FuzzTarget;
import lowcrest.recording.Annotation;
import lowcrest.recording.Conversion;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.Recording;
import lowcrest.recording.RecordingTarget;

/** Metadata beside fixed samples, and archives. What is read is also cut, annotated and written again. */
public final class SigmfTarget extends RecordingTarget {
    public SigmfTarget(Path scratch) {
        super(
                scratch,
                new Way("pair.sigmf-meta", "", ""),
                new Way("pair.sigmf-meta", "", "1"),
                new Way("pair.sigmf-meta", "cs8", "interleaved"),
                new Way("in.sigmf", "", ""),
                new Way("in.sigmf", "", "seed,0"));
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        byte[] archive = written("seed.sigmf", Datatype.CS8);
        return List.of(
                input(0, written("pair", Datatype.CF32)),
                input(0, FuzzTarget.golden("measure-v1.sigmf-meta")),
                input(1, """
                        {"global":{"core:datatype":"ru16_be","core:num_channels":4,"core:offset":5,"core:sample_rate":1e6,
                        "core:dataset":"pair.sigmf-data","core:trailing_bytes":2,"core:sha512":"00","x:y":[1.5,{"z":null}]},
                        "captures":[{"core:sample_start":5,"core:header_bytes":4,"core:datetime":"2020-01-01T00:00:00Z"},
                        {"core:sample_start":"9","core:header_bytes":8,"core:global_index":20,"core:frequency":1e9}],
                        "annotations":[{"core:sample_start":6}]}"""),
                input(3, archive),
                input(4, archive));
    }

    @Override
    public String words() {
        return """
                "global" "captures" "annotations" "core:datatype": "core:sample_rate": "core:num_channels": "core:offset": \
                "core:dataset": "core:sha512": "core:trailing_bytes": "core:metadata_only": "core:extensions": \
                "core:sample_start": "core:sample_count": "core:header_bytes": "core:global_index": "core:frequency": \
                "core:datetime": "core:freq_lower_edge": "core:freq_upper_edge": "core:generator": "lowcrest:profile": \
                cf64_be ci24_le cu8 rf32_le null true NaN -Infinity 1e99 1e-99 1e9999999999 9223372036854775807 \
                17592186044416 {} [] \\u0000 \\ud800 .sigmf-meta .sigmf-data ustar 77777777777 path= size= \
                GNU.sparse.size= GNU.sparse.map= ././@LongLink +1000000000-12-31T23:59:59Z""" + SIZES;
    }

    @Override
    protected void use(Recording recording) throws IOException {
        super.use(recording);
        double rateHz = recording.metadata().sampleRateHz().orElse(1);
        Metadata cut = new Conversion(3, 100, rateHz, rateHz / 2, rateHz / 8, 1).apply(recording.metadata(), 50);
        SigmfJson.bytes(SigmfJson.tree(Datatype.CF32, cut));
        if (recording.storage() instanceof SigmfPair) {
            Annotation note = new Annotation(1, OptionalLong.of(1), Optional.of(new Annotation.Band(0, 1)), Map.of());
            new Annotator(recording).annotated("fuzz", List.of(note), rateHz);
        }
    }
}
