package lowcrest.recording.sdriq;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.BinarySource;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.Format;
import lowcrest.recording.format.Request;

/**
 * SDRangel's recordings, as its {@code FileRecord} writes them. The little-endian header has no magic number, but its checksum
 * serves as one.
 *
 * <pre>
 * 0 rate (4)   4 centre (8)   12 time (8)   20 bits (4)   24 filler (4)   28 CRC-32 of all that (4)
 * </pre>
 */
public final class SdriqFormat extends Format {
    private static final int HEADER_BYTES = 32;
    private static final int CRC_AT = 28;

    public SdriqFormat() {
        super("sdriq", List.of("sdriq"), SdriqFormat::hasChecksum);
    }

    private static boolean hasChecksum(Bytes bytes) throws IOException {
        ByteBuffer header = bytes.at(0, HEADER_BYTES);
        if (header.limit() < HEADER_BYTES) {
            return false;
        }
        CRC32 crc = new CRC32();
        crc.update(header.slice(0, CRC_AT));
        return header.getInt(CRC_AT) == (int) crc.getValue();
    }

    @Override
    public Optional<String> withoutMagic() {
        return Optional.of(
                "has a header that fails its checksum; it is damaged, or from an SDRangel too old to write one");
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        ByteBuffer header = bytes.at(0, HEADER_BYTES);
        int bits = header.getInt(20);
        if (bits != 16 && bits != 24) {
            throw request.refusal("has samples of " + bits + " bits, where SDRangel writes 16 or 24");
        }
        Datatype stored = bits == 16 ? Datatype.CS16 : Datatype.CS32;
        Contents.Signal signal =
                BinarySource.signal(request, bytes, request.statedLayout(stored, 1, true), HEADER_BYTES, Bytes.ENDLESS);
        return new Contents(
                bits == 16 ? signal : signal.inLow24Bits(),
                Metadata.ofHeader((double) Integer.toUnsignedLong(header.getInt(0)), (double) header.getLong(4)));
    }
}
