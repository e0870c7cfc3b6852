package lowcrest.recording.grmeta;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import lowcrest.recording.Datatype;
import lowcrest.recording.format.BinarySource;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.Extents;
import lowcrest.recording.format.Format;
import lowcrest.recording.format.Request;

/** Segments of samples, each after its header; or with all the headers in a second file, whose name adds {@code .hdr}. */
public final class GrMetaFormat extends Format {
    static final int MAX_SEGMENTS = 250_000;

    private static final String HEADERS = ".hdr";

    /** By {@code gr_file_types}. Its long has 32 bits. */
    private static final Map<Integer, Datatype> TYPES = Map.of(
            0, Datatype.CS8, 1, Datatype.CS16, 2, Datatype.CS32, 3, Datatype.CS32, 5, Datatype.CF32, 6, Datatype.CF64);

    public GrMetaFormat() {
        super("gr-meta", List.of("hdr"), bytes -> SegmentHeader.isAt(bytes, 0));
    }

    @Override
    public boolean claims(Path file) throws IOException {
        Path headers = Path.of(file + HEADERS);
        if (!Files.isRegularFile(headers)) {
            return false;
        }
        try (FileChannel channel = FileChannel.open(headers)) {
            return recognises(Bytes.of(channel));
        }
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        if (bytes.isPipe()) {
            throw request.refusal("is from a File Meta Sink, which cannot be read as a stream; name its file");
        }
        String name = request.path().orElseThrow().toString();
        if (!recognises(bytes)) {
            return read(request, request.files().open(Path.of(name + HEADERS)), bytes, /* inline= */ false);
        } else if (!name.endsWith(HEADERS)) {
            return read(request, bytes, bytes, /* inline= */ true);
        }
        Path samples = Path.of(name.substring(0, name.length() - HEADERS.length()));
        if (!Files.isRegularFile(samples)) {
            throw request.refusal("holds headers alone; it needs " + samples + " beside it");
        }
        return read(request, bytes, request.files().open(samples), /* inline= */ false);
    }

    private static Contents read(Request request, Bytes headers, Bytes data, boolean inline) throws IOException {
        SegmentHeader first = SegmentHeader.read(request, headers, 0)
                .orElseThrow(() -> request.refusal("has a damaged first header"));
        BinarySource.Layout layout = layout(request, first.item());
        Timeline timeline = new Timeline(request, first);
        List<Extents.Extent> extents = new ArrayList<>();
        long headerAt = 0;
        long taken = 0;
        for (int n = 0; headerAt < headers.size(); n++) {
            if (n == MAX_SEGMENTS) {
                throw request.refusal("has over " + MAX_SEGMENTS + " segments, the limit");
            }
            SegmentHeader segment =
                    SegmentHeader.read(request, headers, headerAt).orElse(null);
            if (segment == null) {
                request.warnOfDamage(headerAt);
                break;
            }
            headerAt += segment.length();
            long dataAt = inline ? headerAt : taken;
            long rest = Math.max(0, data.size() - dataAt);
            long length = Math.min(segment.dataBytes(), rest);
            if (segment.dataBytes() > rest) {
                request.warnOfMissingEnd();
            } else if (length == 0 && rest > 0 && !SegmentHeader.isAt(headers, headerAt)) {
                request.warnOfUnfinished();
                length = rest;
            }
            if (length == 0) {
                continue;
            } else if (segment.rateHz() != first.rateHz() || !segment.item().equals(first.item())) {
                request.warn("changes its rate or type after " + taken / layout.stride()
                        + " samples, and was read only that far");
                break;
            }
            timeline.add(segment, taken / layout.stride());
            extents.add(new Extents.Extent(dataAt, length));
            taken += length;
            headerAt += inline ? length : 0;
        }
        if (!inline && headerAt >= headers.size() && taken < data.size()) {
            request.warnOfSurplus();
        }
        return new Contents(BinarySource.signal(request, data, layout, () -> Extents.of(extents)), timeline.metadata());
    }

    /** An item that is a vector counts as so many channels. */
    private static BinarySource.Layout layout(Request request, SegmentHeader.Item item) {
        Datatype type = TYPES.get(item.type());
        if (type != null) {
            int channelBytes = type.sampleBytes() / (item.complex() ? 1 : 2);
            if (item.bytes() % channelBytes == 0) {
                return request.statedLayout(type, item.bytes() / channelBytes, item.complex());
            }
        }
        throw request.refusal(
                "has items of type " + item.type() + " and " + item.bytes() + " bytes; record complex floats");
    }
}
