package lowcrest.recording.format;

import java.nio.file.Path;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import lowcrest.fault.BadInput;
import lowcrest.recording.Datatype;

/**
 * What a format's reader is asked for, and how it answers back. Messages are sentences whose subject is the file.
 *
 * @param type the user's, which replaces the header's
 * @param files those open so far, for a format that needs a second one
 */
public record Request(String name, Optional<Datatype> type, String select, Set<String> warnings, InputFiles files) {
    public static final int MAX_CHANNELS = 1024;

    private static final Pattern DECIMAL =
            Pattern.compile("[+-]?(\\d{1,40}\\.?\\d{0,40}|\\.\\d{1,40})([eE][+-]?\\d{1,3})?");

    /** Keeps a count's product with a sample's size within a long. */
    private static final double MAX_COUNT = 0x1p44;

    /** The choice that reads one real channel as I, Q, I, Q. */
    public static final String INTERLEAVED = "interleaved";

    public void warn(String predicate) {
        warnings.add(name + " " + predicate);
    }

    public void warnReadInPart(String predicate) {
        warn(predicate + "; it was read as far as it goes");
    }

    public void warnOfSplitSample() {
        warnReadInPart("ends in the middle of a sample");
    }

    public void warnOfMissingEnd() {
        warnReadInPart("is shorter than its header says");
    }

    /** For a reader that goes on to the file's end. */
    public void warnOfUnfinished() {
        warn("is longer than its header says, as when a recorder is stopped short; it was read to its end");
    }

    /** For a reader that stops where the header says. */
    public void warnOfSurplus() {
        warn("is longer than its header says; the rest was left out");
    }

    public void warnOfDamage(long position) {
        warnReadInPart("is damaged from byte " + position);
    }

    public BadInput refusal(String predicate) {
        return new BadInput(name + " " + predicate);
    }

    public BadInput singleRealChannel() {
        return refusal("holds a single real channel, not I and Q; if its values are I, Q, I, Q in turn, give `select` "
                + INTERLEAVED);
    }

    public BadInput spectrum() {
        return refusal("holds a spectrum, not I and Q in time; save the time record");
    }

    /** Reads a header's field that is written as text, and refuses one that is no finite number. */
    public double decimal(String field, String text) {
        double value = DECIMAL.matcher(text.strip()).matches() ? Double.parseDouble(text) : Double.NaN;
        if (!Double.isFinite(value)) {
            throw refusal("has the " + field + " " + quoted(text) + ", which is no number");
        }
        return value;
    }

    /** Refuses a header's field that is no count of samples or bytes. */
    public long count(String field, double value) {
        if (!(value >= 0 && value <= MAX_COUNT && value == Math.rint(value))) {
            throw refusal("has the " + field + " " + value + ", which is no count; it is damaged");
        }
        return (long) value;
    }

    /** The file that the user named; empty for standard input. */
    public Optional<Path> path() {
        return files.opened().stream().findFirst();
    }

    public Request selecting(String choice) {
        return new Request(name, type, choice, warnings, files);
    }

    public Request as(Datatype stated) {
        return new Request(name, Optional.of(stated), select, warnings, files);
    }

    public boolean wantsInterleaved() {
        return select.equalsIgnoreCase(INTERLEAVED);
    }

    /** The chosen one of so many complex channels, or of half so many pairs of real ones. */
    public int channel(long channels, boolean complex) {
        if (channels == 1 && !complex) {
            throw singleRealChannel();
        } else if (channels < 1 || channels > MAX_CHANNELS) {
            throw refusal("has " + channels + " channels; lowcrest reads 1 to " + MAX_CHANNELS);
        } else if (!complex && channels % 2 != 0) {
            throw refusal("has " + channels + " real channels, which do not pair up as I and Q; save two of them");
        }
        long signals = complex ? channels : channels / 2;
        if (select.isEmpty() && signals == 1) {
            return 0;
        } else if (select.matches("\\d{1,4}") && Integer.parseInt(select) < signals) {
            return Integer.parseInt(select);
        }
        throw refusal(
                signals == 1
                        ? "holds one signal, so there is no '" + select + "' to choose; leave out `select`"
                        : "holds " + signals + " IQ channels; choose one with `select`, from 0 to " + (signals - 1));
    }

    /** The layout of the chosen signal, where each instant has so many channels of this type. */
    public BinarySource.Layout layout(Datatype stored, long channels, boolean complex) {
        Datatype actual = type.orElse(stored);
        if (channels == 1 && !complex && wantsInterleaved()) {
            return BinarySource.Layout.packed(actual);
        }
        int first = channel(channels, complex) * actual.sampleBytes();
        return new BinarySource.Layout(actual, (int) channels * actual.sampleBytes() / (complex ? 1 : 2), first);
    }

    /** As {@link #layout}, for a header that leaves no doubt of the type, so that the user's may only agree. */
    public BinarySource.Layout statedLayout(Datatype stored, long channels, boolean complex) {
        if (!type.orElse(stored).equals(stored)) {
            throw refusal("has a header which says that it holds " + stored.label() + "; leave out `format`");
        }
        return layout(stored, channels, complex);
    }

    /** The first few of a file's own names, for a message. */
    public static String listed(Collection<String> names) {
        return names.stream().limit(10).map(Request::quoted).collect(Collectors.joining(", "));
    }

    /** A file's own words, cut to fit a message. */
    public static String quoted(String text) {
        return "'" + (text.length() > 60 ? text.substring(0, 60) + "..." : text) + "'";
    }
}
