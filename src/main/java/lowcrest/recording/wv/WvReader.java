package lowcrest.recording.wv;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.BinarySource;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.Request;

/** Walks a waveform file's tags. One of text is <code>{NAME:value}</code>, and one of bytes <code>{NAME-length:#bytes}</code>. */
final class WvReader {
    static final int MAX_TAGS = 10_000;
    static final int MAX_TEXT_BYTES = 16 << 20;

    private static final Pattern NAME = Pattern.compile("\\s*\\{([^:{}]+?)(?:-(\\d{1,13}))?: ?");
    private static final int LOOK_BYTES = 256;
    private static final Set<String> WANTED =
            Set.of("TYPE", "CLOCK", "MWV_SEGMENT_START", "MWV_SEGMENT_LENGTH", "MWV_SEGMENT_CLOCK");

    private final Request request;
    private final Bytes bytes;
    private final Map<String, String> tags = new HashMap<>();
    private long samplesAt = -1;
    private long samplesBytes;
    private long textBytes;

    WvReader(Request request, Bytes bytes) {
        this.request = request;
        this.bytes = bytes;
    }

    Contents read() throws IOException {
        walk();
        String type = tags.getOrDefault("TYPE", "").split(",", -1)[0].strip();
        if (!type.matches("SMU-M?WV")) {
            throw request.refusal(
                    "is a Rohde & Schwarz file of type " + Request.quoted(type) + ", not SMU-WV or SMU-MWV");
        } else if (samplesAt < 0) {
            throw request.refusal("has no WAVEFORM tag; it is cut short or damaged");
        } else if (type.equals("SMU-MWV")) {
            return segment();
        }
        return contents(request, samplesAt, samplesBytes, tags.getOrDefault("CLOCK", "0"));
    }

    /** The segments of a multi-segment waveform are signals of their own, each with its clock. */
    private Contents segment() throws IOException {
        List<String> starts = list("MWV_SEGMENT_START");
        List<String> lengths = list("MWV_SEGMENT_LENGTH");
        List<String> clocks = list("MWV_SEGMENT_CLOCK");
        if (starts.size() != lengths.size()) {
            throw request.refusal("lists the starts of some segments and the lengths of others; it is damaged");
        }
        int n = request.channel(starts.size(), /* complex= */ true);
        long start = 4 * request.count("segment start", request.decimal("segment start", starts.get(n)));
        long length = 4 * request.count("segment length", request.decimal("segment length", lengths.get(n)));
        if (start + length > samplesBytes) {
            throw request.refusal("has a segment that lies beyond its samples; it is damaged");
        }
        boolean ownClock = tags.containsKey("MWV_SEGMENT_CLOCK") && n < clocks.size();
        return contents(
                request.selecting(""),
                samplesAt + start,
                length,
                ownClock ? clocks.get(n) : tags.getOrDefault("CLOCK", "0"));
    }

    private List<String> list(String tag) {
        return List.of(tags.getOrDefault(tag, "").split(",", Request.MAX_CHANNELS + 1));
    }

    private Contents contents(Request asked, long offset, long length, String clock) throws IOException {
        return new Contents(
                BinarySource.signal(asked, bytes, asked.statedLayout(Datatype.CS16, 1, true), offset, length),
                Metadata.ofHeader(request.decimal("CLOCK", clock), 0));
    }

    /** Tags may follow the samples, but a pipe cannot come back from them. */
    private void walk() throws IOException {
        long position = 0;
        for (int n = 0; position < bytes.size() && !(bytes.isPipe() && samplesAt >= 0); n++) {
            Matcher tag = NAME.matcher(bytes.text(position, LOOK_BYTES));
            if (!tag.lookingAt()) {
                return;
            } else if (n == MAX_TAGS) {
                throw request.refusal("has over " + MAX_TAGS + " tags, the limit");
            } else if (tag.group(1).equals("WWAVEFORM")) {
                throw request.refusal(
                        "is encrypted, for Rohde & Schwarz's generators alone; export it as plain I and Q");
            }
            position += tag.end();
            position = tag.group(2) == null
                    ? afterText(tag.group(1), position)
                    : afterBytes(tag.group(1), position, Long.parseLong(tag.group(2)));
        }
    }

    private long afterText(String name, long start) throws IOException {
        StringBuilder value = new StringBuilder();
        String piece;
        int end;
        do {
            piece = bytes.text(start + value.length(), LOOK_BYTES);
            end = piece.indexOf('}');
            value.append(piece, 0, end < 0 ? piece.length() : end);
            if (textBytes + value.length() > MAX_TEXT_BYTES) {
                throw request.refusal("has over " + (MAX_TEXT_BYTES >> 20) + " MiB of text in its tags, the limit");
            }
        } while (end < 0 && !piece.isEmpty());
        textBytes += value.length();
        if (WANTED.contains(name)) {
            tags.put(name, value.toString());
        }
        return start + value.length() + 1;
    }

    /** The length counts the # as well. */
    private long afterBytes(String name, long start, long length) throws IOException {
        long end = start + length;
        if (name.equals("WAVEFORM") && samplesAt < 0) {
            if (length == 0 || !bytes.text(start, 1).equals("#")) {
                throw request.refusal("has a WAVEFORM tag whose samples do not start with #; it is damaged");
            }
            samplesAt = start + 1;
            samplesBytes = length - 1;
            if (!bytes.isPipe() && !isTagEnd(end)) {
                request.warnOfUnfinished();
                samplesBytes = bytes.size() - samplesAt;
                return bytes.size();
            }
        }
        return end + 1;
    }

    private boolean isTagEnd(long position) throws IOException {
        String next = bytes.text(position, LOOK_BYTES);
        return next.matches("(}[\\s\\x00]*)?")
                || (next.startsWith("}") && NAME.matcher(next.substring(1)).lookingAt());
    }
}
