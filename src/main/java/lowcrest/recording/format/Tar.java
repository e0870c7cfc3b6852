package lowcrest.recording.format;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import lowcrest.fault.BadInput;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarUtils;

/** The files in a tar archive, read in place. Nothing is unpacked, so its paths mean nothing. */
public final class Tar {
    /** The owner of an entry that is still growing, and so runs to the archive's end. */
    public static final String UNFINISHED = "lowcrest-unfinished";

    public static final int RECORD_BYTES = 512;

    private static final int MAX_ENTRIES = 10_000;
    /** Of one entry's headers, with their long names and attributes. */
    private static final int MAX_HEADER_BYTES = 1 << 16;

    private static final int MAX_ALL_HEADERS_BYTES = 32 << 20;

    private static final int FIRST_ENTRIES = 16;

    private Tar() {}

    /** The oldest form, which Rohde &amp; Schwarz's analysers write, has no magic number but its checksum. */
    public static boolean isTar(Bytes bytes) throws IOException {
        String header = bytes.text(0, RECORD_BYTES);
        return header.startsWith("ustar", 257)
                || (header.length() == RECORD_BYTES
                        && header.substring(148, 156).matches(" *[0-7]{4,7}[ \\x00]+")
                        && TarUtils.verifyCheckSum(header.getBytes(StandardCharsets.ISO_8859_1)));
    }

    public static long padded(long bytes) {
        return (bytes + RECORD_BYTES - 1) / RECORD_BYTES * RECORD_BYTES;
    }

    /** Returns the archive's ordinary files, by name. */
    public static Map<String, Bytes> entries(Request request, Bytes bytes) {
        if (bytes.isPipe()) {
            throw request.refusal("is an archive, which cannot be read as a stream; name its file");
        }
        return walk(request, bytes, Integer.MAX_VALUE);
    }

    /** Returns enough entries to tell what kind of archive it is. Faults are left for {@link #entries} to report. */
    public static Map<String, Bytes> firstEntries(Bytes bytes) {
        try {
            return walk(new Request("", Optional.empty(), "", new HashSet<>(), new InputFiles()), bytes, FIRST_ENTRIES);
        } catch (BadInput pastALimit) {
            return Map.of();
        }
    }

    /** Each entry gets a parser of its own, which lets the samples be leapt over and a cut archive be read. */
    private static Map<String, Bytes> walk(Request request, Bytes bytes, int most) {
        Map<String, Bytes> entries = new LinkedHashMap<>();
        long position = 0;
        long headerBytes = 0;
        for (int n = 0; position < bytes.size() && n < most; n++) {
            if (n == MAX_ENTRIES) {
                throw request.refusal("has over " + MAX_ENTRIES + " entries, the limit; unpack it");
            }
            Bytes.Stream in = new Bytes.Stream(bytes.part(position, MAX_HEADER_BYTES), 0);
            TarArchiveEntry entry;
            try (TarArchiveInputStream tar = new TarArchiveInputStream(in, RECORD_BYTES, "UTF-8")) {
                entry = tar.getNextEntry();
            } catch (IOException | RuntimeException damaged) {
                if (in.position() == MAX_HEADER_BYTES) {
                    throw longHeaders(request);
                }
                request.warnOfDamage(position);
                break;
            }
            headerBytes += in.position();
            if (in.position() == MAX_HEADER_BYTES || headerBytes > MAX_ALL_HEADERS_BYTES) {
                throw longHeaders(request);
            } else if (entry == null) {
                break;
            } else if (entry.isSparse()) {
                throw request.refusal("stores " + Request.quoted(entry.getName()) + " as a sparse file; unpack it");
            }
            position += padded(in.position());
            boolean unfinished = entry.getUserName().equals(UNFINISHED);
            Bytes content = bytes.part(position, unfinished ? Bytes.ENDLESS : entry.getSize());
            if (content.size() > entry.getSize()) {
                request.warnOfUnfinished();
            } else if (content.size() < entry.getSize()) {
                request.warnReadInPart("is cut short");
            }
            if (entry.isFile() && !entry.isLink() && !entry.isSymbolicLink()) {
                entries.put(entry.getName(), content);
            }
            position += padded(content.size());
        }
        return entries;
    }

    private static BadInput longHeaders(Request request) {
        return request.refusal("has names and attributes past the limit of " + (MAX_HEADER_BYTES >> 10)
                + " KiB for an entry or " + (MAX_ALL_HEADERS_BYTES >> 20) + " MiB in all; unpack it");
    }

    public static String lastPart(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }
}
