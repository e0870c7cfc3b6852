package lowcrest.link.wire;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import lowcrest.fault.BadInput;

/** A station's call sign: 3 to 12 capitals, digits, strokes and hyphens, with a capital or digit at each end. */
public record CallSign(String text) {
    public static final int MOST_CHARACTERS = 12;
    private static final int LEAST_CHARACTERS = 3;

    public CallSign {
        if (!isValid(text.getBytes(StandardCharsets.UTF_8), 0, text.getBytes(StandardCharsets.UTF_8).length)) {
            throw new BadInput(
                    "'" + text
                            + "' is not a call sign such as N0CALL or DL/N0CALL-7: 3 to 12 letters and digits, with / or - between them");
        }
    }

    /** Reads one as a user types it, in either case. */
    public static CallSign parse(String typed) {
        return new CallSign(typed.chars().allMatch(c -> c < 128) ? typed.toUpperCase(Locale.ROOT) : typed);
    }

    static boolean isValid(byte[] bytes, int from, int length) {
        boolean valid = length >= LEAST_CHARACTERS && length <= MOST_CHARACTERS;
        for (int n = 0; valid && n < length; n++) {
            int c = bytes[from + n];
            valid = (c >= 'A' && c <= 'Z')
                    || (c >= '0' && c <= '9')
                    || ((c == '/' || c == '-') && n > 0 && n < length - 1);
        }
        return valid;
    }

    @Override
    public String toString() {
        return text;
    }
}
