package lowcrest.lab.sweep;

import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import lowcrest.fault.BadInput;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * All that decides a sweep's result.
 *
 * @param lowcrest the product's version
 * @param options by name without the dashes, less those that are as by default
 * @param inputs the SHA-256 of each file that the options name
 */
public record SweepIdentity(String lowcrest, String command, Map<String, String> options, Map<String, String> inputs) {
    private static final int MAX_ENTRIES = 1000;

    public SweepIdentity {
        if (options.size() > MAX_ENTRIES || inputs.size() > MAX_ENTRIES) {
            throw new BadInput("a sweep has at most " + MAX_ENTRIES + " options and input files");
        }
        options = Collections.unmodifiableMap(new TreeMap<>(options));
        inputs = Collections.unmodifiableMap(new TreeMap<>(inputs));
    }

    /** A short name that another sweep is unlikely to have, such as {@code ber-5f3a09c1}. */
    public String name() {
        return command + "-" + brief(toString());
    }

    /** The first way in which this is not the other, to follow "it"; empty if they are the same. */
    Optional<String> differenceFrom(SweepIdentity other) {
        if (!command.equals(other.command)) {
            return Optional.of("is of " + command + ", not " + other.command);
        } else if (!lowcrest.equals(other.lowcrest)) {
            return Optional.of("was made by lowcrest " + lowcrest + ", not " + other.lowcrest);
        }
        return firstUnlike(options, other.options)
                .map(key -> "has " + option(key) + ", not " + other.option(key))
                .or(() -> firstUnlike(inputs, other.inputs).map(file -> "was made with other contents of " + file));
    }

    private String option(String key) {
        return options.containsKey(key) ? "--" + key + " " + options.get(key) : "the default --" + key;
    }

    private static Optional<String> firstUnlike(Map<String, String> a, Map<String, String> b) {
        return Stream.concat(a.keySet().stream(), b.keySet().stream())
                .filter(key -> !Objects.equals(a.get(key), b.get(key)))
                .findFirst();
    }

    /** Eight digits of a text's SHA-256, for a name. */
    public static String brief(String text) {
        return DigestUtils.sha256Hex(text).substring(0, 8);
    }
}
