package lowcrest.recording.sigmf;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Pattern;
import lowcrest.fault.BadInput;
import lowcrest.recording.Annotation;
import lowcrest.recording.Capture;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Extents;
import lowcrest.recording.format.Request;

/** The meaning of a SigMF metadata file. A key that is needed and malformed is refused, never passed over. */
final class SigmfHeader {
    /** Of a sample index or a count of bytes, which keeps their products within a long. */
    private static final long MAX_COUNT = 1L << 44;

    /** Of captures, and of annotations. */
    static final int MAX_SEGMENTS = 100_000;

    private static final Pattern DECIMAL = Pattern.compile("[+-]?\\d{1,30}(\\.\\d{0,60})?([eE][+-]?\\d{1,2})?");

    /** These describe one file, and would be wrong for a copy of its samples. */
    private static final Set<String> OF_THE_FILE = Set.of(
            "datatype",
            "version",
            "sample_rate",
            "num_channels",
            "sha512",
            "offset",
            "dataset",
            "trailing_bytes",
            "metadata_only",
            "collection",
            "data_doi",
            "meta_doi");

    /** These set the scale, so they too would be wrong for a copy. */
    private static final String SDRANGEL_BITS = "sdrangel:rx_bits";

    private static final String SDRANGEL_VERSION = "sdrangel:version";

    private static final Set<String> OF_A_CAPTURE = Set.of("sample_start", "frequency", "global_index", "header_bytes");
    private static final Set<String> OF_AN_ANNOTATION =
            Set.of("sample_start", "sample_count", "freq_lower_edge", "freq_upper_edge");

    final ObjectNode root;

    /** The index that the metadata gives the file's first sample. Some programs count from 0 despite {@code core:offset}. */
    final long firstIndex;

    private final String name;
    private final JsonNode global;
    private final List<JsonNode> captures;

    SigmfHeader(String name, Bytes file) throws IOException {
        this.name = name;
        root = SigmfJson.parse(name, file);
        global = root.path("global");
        captures = segments("captures");
        long offset = whole(global, "offset", Long.MAX_VALUE).orElse(0);
        firstIndex = captures.isEmpty() || index(captures.get(0)) >= offset ? offset : 0;
        if (global.path("core:metadata_only").asBoolean()) {
            throw new BadInput(name + " is marked core:metadata_only, so it comes with no samples");
        }
    }

    /** The name of a data file of another kind, in the same folder. */
    Optional<String> dataset() {
        Optional<String> file = text("dataset");
        if (file.isPresent() && !isFileName(file.get())) {
            throw bad("dataset", global, "the name of a file in the same folder");
        }
        return file;
    }

    Datatype datatype() {
        String type = text("datatype")
                .orElseThrow(() -> new BadInput(name + " has no core:datatype; add it, or give `format`"));
        return Datatype.named(type.replaceFirst("(?i)^r", "c"))
                .orElseThrow(() -> bad("datatype", global, "a datatype such as cf32_le, ci16_le or cu8"));
    }

    boolean isComplex() {
        return !text("datatype").orElse("").matches("(?i)r.*");
    }

    /** Whether SDRangel wrote it, which fills only the low 24 bits of a 32-bit word, whatever its own width. */
    boolean isFromSdrangel() {
        return global.has(SDRANGEL_BITS) ? global.path(SDRANGEL_BITS).asInt() <= 24 : global.has(SDRANGEL_VERSION);
    }

    /** SDRangel gives each capture a rate of its own. */
    boolean changesRate() {
        return captures.stream()
                        .map(capture -> capture.path("sdrangel:sample_rate").asDouble())
                        .filter(hz -> hz > 0)
                        .distinct()
                        .count()
                > 1;
    }

    long channels() {
        return whole(global, "num_channels", MAX_COUNT).orElse(1);
    }

    long trailingBytes() {
        return whole(global, "trailing_bytes", MAX_COUNT).orElse(0);
    }

    Optional<String> sha512() {
        return text("sha512").filter(sum -> !sum.isEmpty());
    }

    /** Where the samples lie between the captures' headers. */
    List<Extents.Extent> extents(int stride) {
        List<Extents.Extent> extents = new ArrayList<>();
        long offset = 0;
        long sample = 0;
        for (JsonNode capture : captures) {
            long headerBytes = whole(capture, "header_bytes", MAX_COUNT).orElse(0);
            if (headerBytes > 0) {
                long length = (start(capture) - sample) * stride;
                extents.add(new Extents.Extent(offset, length));
                offset = Math.min(Bytes.ENDLESS, offset + length + headerBytes);
                sample = start(capture);
            }
        }
        extents.add(new Extents.Extent(offset, Bytes.ENDLESS));
        return extents;
    }

    Metadata metadata() {
        List<Capture> list = new ArrayList<>();
        for (JsonNode node : captures) {
            OptionalDouble frequencyHz = number(node, "frequency");
            if (list.isEmpty() && start(node) > 0) {
                list.add(Capture.whole(frequencyHz));
            }
            list.add(new Capture(
                    start(node), frequencyHz, whole(node, "global_index", Long.MAX_VALUE), other(node, OF_A_CAPTURE)));
        }
        List<Annotation> annotations = new ArrayList<>();
        for (JsonNode node : segments("annotations")) {
            OptionalDouble lower = number(node, "freq_lower_edge");
            OptionalDouble upper = number(node, "freq_upper_edge");
            annotations.add(new Annotation(
                    start(node),
                    whole(node, "sample_count", MAX_COUNT),
                    lower.isPresent() && upper.isPresent()
                            ? Optional.of(new Annotation.Band(lower.getAsDouble(), upper.getAsDouble()))
                            : Optional.empty(),
                    other(node, OF_AN_ANNOTATION)));
        }
        OptionalDouble rateHz = number(global, "sample_rate");
        if (rateHz.orElse(0) < 0) {
            throw bad("sample_rate", global, "a positive number");
        }
        Map<String, Object> other = other(global, OF_THE_FILE);
        other.keySet().removeAll(Set.of(SDRANGEL_BITS, SDRANGEL_VERSION));
        return new Metadata(
                rateHz.orElse(0) > 0 ? rateHz : OptionalDouble.empty(),
                list.isEmpty() ? List.of(Capture.whole(OptionalDouble.empty())) : list,
                annotations,
                other);
    }

    /** The captures or annotations, by their starts. */
    List<JsonNode> segments(String key) {
        JsonNode array = root.path(key);
        if (!(array.isArray() || array.isMissingNode() || array.isNull())
                || !array.valueStream().allMatch(JsonNode::isObject)) {
            throw new BadInput(name + ": '" + key + "' must be a list of objects");
        } else if (array.size() > MAX_SEGMENTS) {
            throw new BadInput(name + " has over " + MAX_SEGMENTS + " " + key + ", the limit");
        }
        return array.valueStream().sorted(Comparator.comparingLong(this::index)).toList();
    }

    long index(JsonNode segment) {
        return whole(segment, "sample_start", Long.MAX_VALUE).orElse(0);
    }

    private static boolean isFileName(String text) {
        if (text.length() > 255 || text.matches("(?s)\\.*|.*[/\\\\:\\p{Cntrl}].*")) {
            return false;
        }
        try {
            return Path.of(text).getNameCount() == 1;
        } catch (InvalidPathException e) {
            return false;
        }
    }

    private long start(JsonNode segment) {
        return Math.max(0, Math.min(MAX_COUNT, index(segment) - firstIndex));
    }

    private Optional<String> text(String key) {
        JsonNode value = global.path("core:" + key);
        return value.isMissingNode() || value.isNull()
                ? Optional.empty()
                : Optional.of(value.asText().strip());
    }

    private OptionalDouble number(JsonNode parent, String key) {
        return decimal(parent, key).stream()
                .mapToDouble(BigDecimal::doubleValue)
                .findFirst();
    }

    private OptionalLong whole(JsonNode parent, String key, long most) {
        JsonNode plain = parent.path("core:" + key);
        if ((plain.isInt() || plain.isLong()) && plain.asLong() >= 0 && plain.asLong() <= most) {
            return OptionalLong.of(plain.asLong());
        }
        Optional<BigDecimal> value = decimal(parent, key).map(BigDecimal::stripTrailingZeros);
        if (value.isPresent()
                && (value.get().scale() > 0
                        || value.get().signum() < 0
                        || value.get().compareTo(BigDecimal.valueOf(most)) > 0)) {
            throw bad(key, parent, "a whole number from 0 to " + most);
        }
        return value.stream().mapToLong(BigDecimal::longValue).findFirst();
    }

    /** A number in quotes counts too. */
    private Optional<BigDecimal> decimal(JsonNode parent, String key) {
        JsonNode value = parent.path("core:" + key);
        if (value.isMissingNode() || value.isNull()) {
            return Optional.empty();
        }
        String text = value.asText().strip();
        if (!DECIMAL.matcher(text).matches()) {
            throw bad(key, parent, "a number");
        }
        return Optional.of(new BigDecimal(text));
    }

    private static Map<String, Object> other(JsonNode node, Set<String> known) {
        Map<String, Object> other = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> entry : node.properties()) {
            String key = entry.getKey();
            if (!entry.getValue().isNull() && !(key.startsWith("core:") && known.contains(key.substring(5)))) {
                other.put(key, SigmfJson.value(entry.getValue()));
            }
        }
        return other;
    }

    private BadInput bad(String key, JsonNode parent, String expected) {
        JsonNode value = parent.path("core:" + key);
        return new BadInput(name + " has the core:" + key + " "
                + Request.quoted(value.isValueNode() ? value.asText() : value.toString()) + "; it must be " + expected);
    }
}
