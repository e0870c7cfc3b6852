package lowcrest.recording.sigmf;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import lowcrest.fault.BadInput;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.BinarySource;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.Extents;
import lowcrest.recording.format.Request;
import lowcrest.recording.format.WritableFormat;
import org.apache.commons.io.function.IOPredicate;

/** What a SigMF pair and an archive share: they hold every type but 24 bits, and keep all metadata. */
public abstract class SigmfFormat extends WritableFormat {
    SigmfFormat(List<String> endings, IOPredicate<Bytes> magic) {
        super("sigmf", endings, magic);
    }

    @Override
    public Datatype usual(Datatype natural) {
        if (!natural.isInteger() || natural.bits() > 16) {
            return Datatype.CF32;
        }
        return natural.bits() == 16 ? Datatype.CS16 : natural.equals(Datatype.CU8) ? Datatype.CU8 : Datatype.CS8;
    }

    @Override
    public Datatype stored(Path name, Datatype wanted) {
        if (wanted.bits() == 24) {
            throw new BadInput(name + " cannot hold " + wanted.label() + "; choose cs32");
        }
        return wanted;
    }

    @Override
    public Metadata kept(Metadata metadata) {
        return metadata;
    }

    /** Joins the metadata to its data, whether they are two files or lie in an archive. */
    static Contents join(Request request, SigmfHeader header, Bytes data) throws IOException {
        if (data.isPipe()) {
            throw request.refusal("has a data file that is a pipe; name the pipe itself, with `format` and `rate`");
        }
        BinarySource.Layout layout =
                request.layout(request.type().orElseGet(header::datatype), header.channels(), header.isComplex());
        long end = data.size() - header.trailingBytes();
        Bytes checked = header.sha512()
                .<Bytes>map(sum -> new CheckedBytes(
                        data,
                        end - layout.stride() + 1,
                        sum,
                        () -> request.warn(
                                "fails its checksum, core:sha512; the samples were changed, damaged or cut short")))
                .orElse(data);
        List<Extents.Extent> extents = header.extents(layout.stride());
        Contents.Signal signal = BinarySource.signal(request, checked.part(0, end), layout, () -> Extents.of(extents));
        Metadata metadata = header.metadata();
        if (metadata.captures().get(metadata.captures().size() - 1).start()
                > signal.samples().orElseThrow()) {
            request.warnReadInPart("ends before its last capture begins");
        }
        if (header.changesRate()) {
            request.warn("changes its sample rate between captures; the rate given for it is the first");
        }
        boolean narrow = header.isFromSdrangel()
                && layout.type().kind() == Datatype.Kind.SIGNED
                && layout.type().bits() == 32;
        return new Contents(narrow ? signal.inLow24Bits() : signal, metadata);
    }
}
