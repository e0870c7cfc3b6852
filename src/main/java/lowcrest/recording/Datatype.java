package lowcrest.recording;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How each of I and Q is stored. An integer v stands for (v − zero) / 2^(bits − 1); a float stands for itself. */
public record Datatype(Kind kind, int bits, boolean bigEndian) {
    /** The kinds of number. */
    public enum Kind {
        FLOAT,
        SIGNED,
        /** Zero lies at 2^(bits − 1). */
        UNSIGNED,
        /** Zero lies half a count lower, midway between the limits, as in an RTL-SDR. */
        CENTRED
    }

    public static final Datatype CS8 = new Datatype(Kind.SIGNED, 8, false);
    public static final Datatype CU8 = new Datatype(Kind.CENTRED, 8, false);
    public static final Datatype CS16 = new Datatype(Kind.SIGNED, 16, false);
    public static final Datatype CS32 = new Datatype(Kind.SIGNED, 32, false);
    public static final Datatype CF32 = new Datatype(Kind.FLOAT, 32, false);
    public static final Datatype CF64 = new Datatype(Kind.FLOAT, 64, false);

    private static final Pattern NAME = Pattern.compile("c(f32|f64|[isu](?:8|16|24|32))(_le|_be)?");
    private static final Map<String, String> ALIASES = Map.of(
            "fc32", "cf32", "fc64", "cf64", "sc16", "cs16", "sc8", "cs8", "complex64", "cf32", "complex128", "cf64");

    /** By a short name such as {@code cs16}, SigMF's {@code ci16_be}, or UHD's {@code sc16}. */
    public static Optional<Datatype> named(String text) {
        String lower = text.strip().toLowerCase(Locale.ROOT);
        Matcher name = NAME.matcher(ALIASES.getOrDefault(lower, lower));
        if (!name.matches()) {
            return Optional.empty();
        }
        int bits = Integer.parseInt(name.group(1).substring(1));
        Kind kind = switch (name.group(1).charAt(0)) {
            case 'f' -> Kind.FLOAT;
            case 'u' -> bits == 8 ? Kind.CENTRED : Kind.UNSIGNED;
            default -> Kind.SIGNED;
        };
        return Optional.of(new Datatype(kind, bits, bits > 8 && "_be".equals(name.group(2))));
    }

    /** The short name, which {@link #named} reads. */
    public String label() {
        return "c" + letter('s') + bits + (bigEndian ? "_be" : "");
    }

    public boolean isInteger() {
        return kind != Kind.FLOAT;
    }

    /** The least that I or Q can read, so that a sample there may have clipped. Floats have no limit. */
    public float lowest() {
        return isInteger() ? (float) ((leastCount() - zero()) / fullScale()) : Float.NEGATIVE_INFINITY;
    }

    /** The most that I or Q can read. */
    public float highest() {
        return isInteger() ? (float) ((mostCount() - zero()) / fullScale()) : Float.POSITIVE_INFINITY;
    }

    /** The stored value that reads as 1.0, less {@code zero}. */
    public double fullScale() {
        return isInteger() ? Math.scalb(1.0, bits - 1) : 1;
    }

    /** Of I and Q together. */
    public int sampleBytes() {
        return bits / 4;
    }

    public String sigmfName() {
        return "c" + letter('i') + bits + (bits == 8 ? "" : bigEndian ? "_be" : "_le");
    }

    public double zero() {
        return kind == Kind.UNSIGNED ? fullScale() : kind == Kind.CENTRED ? fullScale() - 0.5 : 0;
    }

    private double leastCount() {
        return kind == Kind.SIGNED ? -fullScale() : 0;
    }

    private double mostCount() {
        return leastCount() + 2 * fullScale() - 1;
    }

    private char letter(char signed) {
        return kind == Kind.FLOAT ? 'f' : kind == Kind.SIGNED ? signed : 'u';
    }
}
