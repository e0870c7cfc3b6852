package lowcrest.recording.mat;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lowcrest.recording.Datatype;
import lowcrest.recording.format.Bytes;

/**
 * A note in the text of a MAT-file's header, which is there until {@link MatSink} has finished. Wherever the writer is killed, it
 * says where all the samples are.
 *
 * @param soundBytes how much of the file is whole variables
 * @param from with {@code to}, the bytes of the samples, I then Q; both 0 once they are among those variables
 */
record Unfinished(Datatype type, long soundBytes, long from, long to) {
    static final int TEXT_BYTES = 116;

    private static final Pattern NOTE =
            Pattern.compile("lowcrest unfinished v1: (cf32|cf64) (\\d{1,18}) (\\d{1,18}) (\\d{1,19})");

    static Optional<Unfinished> of(Bytes bytes) throws IOException {
        Matcher note = NOTE.matcher(bytes.text(0, TEXT_BYTES));
        if (!note.find()) {
            return Optional.empty();
        }
        return Optional.of(new Unfinished(
                Datatype.named(note.group(1)).orElseThrow(),
                Long.parseLong(note.group(2)),
                Long.parseLong(note.group(3)),
                new BigDecimal(note.group(4))
                        .min(BigDecimal.valueOf(Bytes.ENDLESS))
                        .longValue()));
    }

    String text() {
        return "lowcrest unfinished v1: " + type.label() + " " + soundBytes + " " + from + " " + to;
    }
}
