package lowcrest.recording.format;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lowcrest.recording.Datatype;

/**
 * What a file's name says of it, by the habits of recording programs. A number that could be a frequency, a rate or a
 * bandwidth, as in {@code lte_20MHz.wav} or {@code nr_100M_30k.cf32}, says nothing.
 *
 * @param guessed whether the numbers follow rtl_433's habit, but give a rate too low for an RTL-SDR
 */
public record FileName(
        String ending,
        Optional<Datatype> type,
        OptionalDouble sampleRateHz,
        OptionalDouble frequencyHz,
        boolean guessed) {
    private static final Map<String, Datatype> ENDINGS = Map.of(
            "cfile", Datatype.CF32,
            "complex", Datatype.CF32,
            "complex16s", Datatype.CS8,
            "complex16u", Datatype.CU8,
            "complex32s", Datatype.CS16);

    private static final String NUMBER = "\\d{1,12}(?:\\.\\d{1,9})?";
    private static final Pattern GQRX = Pattern.compile("(?i)^gqrx_\\d{8}_\\d{6}_(\\d{1,12})_(\\d{1,12})_fc");
    private static final Pattern CELL_SCANNER = Pattern.compile("^f(" + NUMBER + ")_s(" + NUMBER + ")_bw");
    private static final Pattern OSMOCOM =
            Pattern.compile("(?<![A-Za-z0-9])f(\\d\\.\\d{1,9}e\\+\\d\\d)[-_]s(\\d\\.\\d{1,9}e\\+\\d\\d)");
    private static final Pattern SIGDIGGER =
            Pattern.compile("^sigdigger_(?:\\d{8}_\\d{6}Z_)?(\\d{1,12})_(\\d{1,12})_float32_iq");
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

    private static final Pattern RTL_433 = Pattern.compile("^g\\d{3,}_");

    /** The subcarrier spacings of LTE, NR and Wi-Fi. */
    private static final Set<Double> SPACINGS_HZ =
            Set.of(3.75e3, 7.5e3, 15e3, 30e3, 60e3, 120e3, 240e3, 480e3, 960e3, 78.125e3, 312.5e3);

    /** The least that an RTL-SDR tunes to, and samples at. */
    private static final double LEAST_CENTRE_HZ = 24e6;

    private static final double LEAST_RTL_RATE_HZ = 225e3;

    private FileName(String ending, Optional<Datatype> type, OptionalDouble sampleRateHz, OptionalDouble frequencyHz) {
        this(ending, type, sampleRateHz, frequencyHz, false);
    }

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
        } else if (match.usePattern(SIGDIGGER).find(0)) {
            return new FileName(
                    ending, type.or(() -> Optional.of(Datatype.CF32)), hertz(match.group(1)), hertz(match.group(2)));
        } else if (match.usePattern(OSMOCOM).find(0)) {
            return new FileName(ending, type, hertz(match.group(2)), hertz(match.group(1)));
        } else if (match.usePattern(CELL_SCANNER).find(0)) {
            return new FileName(ending, type, hertz(match.group(2) + "M"), hertz(match.group(1) + "M"));
        } else if (match.usePattern(URH).find(0)) {
            return new FileName(ending, type, hertz(match.group(2)), hertz(match.group(1)));
        } else if (match.usePattern(KIWI).find(0)) {
            return new FileName(ending, type, OptionalDouble.empty(), hertz(match.group(1)));
        }
        return byUnits(ending, type, stem);
    }

    /** The file beside this one that has another ending. */
    public static Path withEnding(Path file, String ending) {
        String name = String.valueOf(file.getFileName());
        int old = of(file).ending().length();
        return file.resolveSibling(name.substring(0, name.length() - (old == 0 ? 0 : old + 1)) + "." + ending);
    }

    /** A name of no particular program's, whose numbers have only their units to tell them apart. */
    private static FileName byUnits(String ending, Optional<Datatype> type, String stem) {
        OptionalDouble rate = only(PER_SECOND, stem);
        OptionalDouble mega = only(MEGA, stem);
        OptionalDouble kilo = only(KILO, stem);
        boolean guessed = false;
        boolean recorder = RECORDER.matcher(stem).find();
        if (rate.isEmpty() && mega.isPresent() && kilo.isPresent()) {
            boolean rtlRate = kilo.getAsDouble() >= LEAST_RTL_RATE_HZ;
            boolean rtl433 = RTL_433.matcher(stem).find() || (ending.equals("cu8") && rtlRate);
            if (rtl433 || !couldBeBandwidthAndSpacing(mega.getAsDouble(), kilo.getAsDouble())) {
                rate = kilo;
                guessed = !rtl433 && !rtlRate;
            }
        }
        OptionalDouble frequency = rate.isPresent() || recorder ? only(IN_HERTZ, stem) : OptionalDouble.empty();
        frequency = frequency.isEmpty() && rate.isPresent() ? mega : frequency;
        // What fits within the rate, as in lte_20MHz_30.72Msps, may be the bandwidth.
        boolean fits = !recorder && frequency.orElse(0) <= rate.orElse(0);
        return new FileName(ending, type, rate, fits ? OptionalDouble.empty() : frequency, guessed);
    }

    private static boolean couldBeBandwidthAndSpacing(double firstHz, double secondHz) {
        boolean usualWidth = firstHz <= 100e6 ? firstHz % 5e6 == 0 : firstHz <= 400e6 && firstHz % 40e6 == 0;
        return firstHz < LEAST_CENTRE_HZ
                || secondHz >= firstHz
                || SPACINGS_HZ.contains(secondHz)
                || (usualWidth && secondHz < 1e6);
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
