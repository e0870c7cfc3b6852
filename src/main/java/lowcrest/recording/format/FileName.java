package lowcrest.recording.format;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lowcrest.recording.Datatype;

/**
 * What a file's name says of it, by the habits of recording programs. A number that could be a frequency, a rate or a
 * bandwidth, as in {@code lte_20MHz.wav}, says nothing.
 */
public record FileName(
        String ending, Optional<Datatype> type, OptionalDouble sampleRateHz, OptionalDouble frequencyHz) {
    private static final Map<String, Datatype> ENDINGS = Map.of(
            "cfile", Datatype.CF32,
            "complex", Datatype.CF32,
            "complex16s", Datatype.CS8,
            "complex16u", Datatype.CU8,
            "complex32s", Datatype.CS16);

    private static final String NUMBER = "\\d{1,12}(?:\\.\\d{1,9})?";
    private static final Pattern GQRX = Pattern.compile("(?i)^gqrx_\\d{8}_\\d{6}_(\\d{1,12})_(\\d{1,12})_fc");
    private static final Pattern CELL_SCANNER = Pattern.compile("^f(" + NUMBER + ")_s(" + NUMBER + ")_bw");
    private static final Pattern KIWI = Pattern.compile("^\\d{8}T\\d{6}Z_(\\d{1,12})_.*iq$");
    /** Universal Radio Hacker writes its decimal point as an underscore. */
    private static final Pattern URH =
            Pattern.compile("-(\\d{1,9}(?:_\\d{1,9})?[KMG]?)Hz-(\\d{1,9}(?:_\\d{1,9})?[KMG]?)Sps");

    private static final Pattern RECORDER = Pattern.compile("(?i)^(SDRSharp|baseband|HDSDR|SDRuno|HackRF)_.*\\d{6}");
    private static final Pattern IN_HERTZ = word("(?i)(" + NUMBER + "[kmg]?)hz");
    private static final Pattern PER_SECOND = word("(?i)(" + NUMBER + "[kmg]?)sps");
    /** To rtl_433, M marks a frequency and k a rate. 2M4 is 2.4M. */
    private static final Pattern MEGA = word("(" + NUMBER + "M)");

    private static final Pattern KILO = word("(" + NUMBER + "k|(?<=M_)\\d{1,2}M\\d{1,6})");

    public static FileName of(Path path) {
        String name = path.getFileName() == null ? "" : path.getFileName().toString();
        Matcher dot = Pattern.compile("\\.([A-Za-z][\\w-]*)$").matcher(name);
        String ending = dot.find() ? dot.group(1).toLowerCase(Locale.ROOT) : "";
        String stem = ending.isEmpty() ? name : name.substring(0, dot.start());
        Optional<Datatype> type = Optional.ofNullable(ENDINGS.get(ending)).or(() -> Datatype.named(ending));

        Matcher match = GQRX.matcher(stem);
        if (match.find()) {
            return new FileName(
                    ending, type.or(() -> Optional.of(Datatype.CF32)), hertz(match.group(2)), hertz(match.group(1)));
        } else if (match.usePattern(CELL_SCANNER).find(0)) {
            return new FileName(ending, type, hertz(match.group(2) + "M"), hertz(match.group(1) + "M"));
        } else if (match.usePattern(URH).find(0)) {
            return new FileName(ending, type, hertz(match.group(2)), hertz(match.group(1)));
        } else if (match.usePattern(KIWI).find(0)) {
            return new FileName(ending, type, OptionalDouble.empty(), hertz(match.group(1)));
        }
        OptionalDouble rate = only(PER_SECOND, stem);
        OptionalDouble mega = only(MEGA, stem);
        if (rate.isEmpty() && mega.isPresent()) {
            rate = only(KILO, stem);
        }
        OptionalDouble frequency =
                rate.isPresent() || RECORDER.matcher(stem).find() ? only(IN_HERTZ, stem) : OptionalDouble.empty();
        return new FileName(ending, type, rate, frequency.isEmpty() && rate.isPresent() ? mega : frequency);
    }

    /** Whether the ending is one for raw samples of no particular type. */
    public boolean isVague() {
        return List.of("bin", "raw", "dat", "data", "iq").contains(ending);
    }

    public boolean isCompressed() {
        return List.of("gz", "xz", "bz2", "zst", "zip", "npz", "7z", "xlsx").contains(ending);
    }

    private static Pattern word(String regex) {
        return Pattern.compile("(?<![A-Za-z0-9.,])" + regex + "(?![A-Za-z0-9])");
    }

    private static OptionalDouble only(Pattern pattern, String stem) {
        List<MatchResult> found = pattern.matcher(stem).results().toList();
        return found.size() == 1 ? hertz(found.get(0).group(1)) : OptionalDouble.empty();
    }

    private static OptionalDouble hertz(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        int exponent = lower.contains("g") ? 9 : lower.contains("m") ? 6 : lower.contains("k") ? 3 : 0;
        double hz = new BigDecimal(lower.replaceFirst("[kmg]$", "").replaceFirst("[m_]", "."))
                .scaleByPowerOfTen(exponent)
                .doubleValue();
        return hz > 0 ? OptionalDouble.of(hz) : OptionalDouble.empty();
    }
}
