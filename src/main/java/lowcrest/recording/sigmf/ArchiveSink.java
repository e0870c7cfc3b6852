package lowcrest.recording.sigmf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.BinarySink;
import lowcrest.recording.format.Tar;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipEncodingHelper;

/**
 * Writes a SigMF archive in one pass. The metadata comes first, padded with blanks so that it can grow, and so an archive
 * that is never finished still opens. If it outgrows that room it is added again at the end, where tar takes the later copy.
 */
final class ArchiveSink extends BinarySink {
    private static final int RECORD = Tar.RECORD_BYTES;
    private static final int SPARE_BYTES = 1 << 14;
    /** With its folder and ending, an entry's name has 100 bytes. */
    private static final int MAX_STEM = 40;

    private final FileChannel file;
    private final String stem;
    private final int room;
    private Metadata written;
    private boolean finished;

    ArchiveSink(FileChannel file, String name, Datatype type, Metadata metadata) throws IOException {
        super(file, type);
        this.file = file;
        String plain = name.replaceFirst("(?i)\\.sigmf$", "").replaceAll("^\\.|[^\\w.+-]", "_");
        plain = plain.isEmpty() ? "recording" : plain.substring(0, Math.min(MAX_STEM, plain.length()));
        stem = plain + "/" + plain;
        written = metadata;
        byte[] json = json(metadata);
        room = (int) Tar.padded((long) json.length + SPARE_BYTES);
        append(file, entry(SigmfFiles.META, room));
        append(file, padded(json, room));
        append(file, entry(SigmfFiles.DATA, 0));
    }

    @Override
    public void update(Metadata metadata) throws IOException {
        overwrite(file, (long) RECORD + room, entry(SigmfFiles.DATA, samples * type.sampleBytes()));
        byte[] json = metadata.equals(written) ? new byte[0] : json(metadata);
        if (json.length > 0 && json.length <= room) {
            overwrite(file, RECORD, padded(json, room));
        }
        written = metadata;
    }

    @Override
    public void finish(Metadata metadata) throws IOException {
        finished = true;
        update(metadata);
        append(file, ByteBuffer.allocate((int) (Tar.padded(file.position()) - file.position())));
        byte[] json = json(metadata);
        if (json.length > room) {
            int length = (int) Tar.padded(json.length);
            append(file, entry(SigmfFiles.META, length));
            append(file, padded(json, length));
        }
        append(file, ByteBuffer.allocate(2 * RECORD));
    }

    private byte[] json(Metadata metadata) throws IOException {
        return SigmfJson.bytes(SigmfJson.tree(type, metadata));
    }

    private ByteBuffer entry(String ending, long size) throws IOException {
        TarArchiveEntry entry = new TarArchiveEntry(stem + ending);
        entry.setSize(size);
        entry.setUserName(ending.equals(SigmfFiles.DATA) && !finished ? Tar.UNFINISHED : "");
        byte[] header = new byte[RECORD];
        // Star mode writes sizes of 8 GiB and over in binary, as GNU tar does.
        entry.writeEntryHeader(header, ZipEncodingHelper.getZipEncoding("UTF-8"), /* starMode= */ true);
        return ByteBuffer.wrap(header);
    }

    private static ByteBuffer padded(byte[] json, int length) {
        byte[] bytes = Arrays.copyOf(json, length);
        Arrays.fill(bytes, json.length, length, (byte) ' ');
        return ByteBuffer.wrap(bytes);
    }
}
