package lowcrest.recording.sigmf;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import lowcrest.fault.BadInput;
import lowcrest.io.Text;
import lowcrest.recording.Annotation;
import lowcrest.recording.Capture;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.Bytes;

/** SigMF metadata as JSON. Numbers are kept as they were written, so that other programs' keys survive a rewrite. */
final class SigmfJson {
    private static final int MAX_BYTES = 16 << 20;

    /** Keys, values and brackets. Each may cost over a hundred bytes of heap, however few it took in the file. */
    static final int MAX_TOKENS = 1_000_000;

    static final int MAX_DEPTH = 64;

    private static final String EXTENSION = "lowcrest";
    private static final String EXTENSION_VERSION = "1.1.0";
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS, DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    private SigmfJson() {}

    static ObjectNode parse(String name, Bytes file) throws IOException {
        byte[] bytes = file.array(0, (int) Math.min(file.size(), MAX_BYTES + 1));
        try {
            JsonNode root = JSON.readTree(withinLimits(name + " is over", bytes));
            if (root instanceof ObjectNode object && root.path("global").isObject()) {
                return object;
            }
            throw new BadInput(name + " has no 'global' object, so it is no SigMF metadata");
        } catch (JsonProcessingException e) {
            String where =
                    e.getLocation() == null ? "" : "line " + e.getLocation().getLineNr() + ": ";
            String why = e.getOriginalMessage().replaceFirst("(?s)\\s*[:(].*", "");
            throw new BadInput(name + " is not valid JSON (" + where + why + "); mend it there", e);
        } catch (NumberFormatException e) {
            throw new BadInput(name + " holds a number with an absurd exponent; mend it there", e);
        }
    }

    static ObjectNode tree(Datatype type, Metadata metadata) {
        ObjectNode root = JSON.createObjectNode();
        ObjectNode global = root.putObject("global");
        global.put("core:datatype", type.sigmfName()).put("core:version", "1.2.0");
        metadata.sampleRateHz().ifPresent(hz -> global.put("core:sample_rate", plain(hz)));
        global.put("core:recorder", EXTENSION);
        putAll(global, metadata.other());
        declareExtension(global);
        ArrayNode captures = root.putArray("captures");
        for (Capture capture : metadata.captures()) {
            ObjectNode node = captures.addObject().put("core:sample_start", capture.start());
            capture.frequencyHz().ifPresent(hz -> node.put("core:frequency", plain(hz)));
            capture.globalIndex().ifPresent(index -> node.put("core:global_index", index));
            putAll(node, capture.other());
        }
        ArrayNode annotations = root.putArray("annotations");
        metadata.annotations().forEach(annotation -> annotations.add(tree(annotation)));
        return root;
    }

    static ObjectNode tree(Annotation annotation) {
        ObjectNode node = JSON.createObjectNode().put("core:sample_start", annotation.start());
        annotation.count().ifPresent(count -> node.put("core:sample_count", count));
        annotation
                .band()
                .ifPresent(band -> node.put("core:freq_lower_edge", plain(band.lowerHz()))
                        .put("core:freq_upper_edge", plain(band.upperHz())));
        putAll(node, annotation.other());
        return node;
    }

    /** SigMF wants every namespace but {@code core} declared. */
    static void declareExtension(ObjectNode global) {
        ArrayNode extensions =
                global.get("core:extensions") instanceof ArrayNode list ? list : global.putArray("core:extensions");
        if (!extensions.findValuesAsText("name").contains(EXTENSION)) {
            extensions
                    .addObject()
                    .put("name", EXTENSION)
                    .put("version", EXTENSION_VERSION)
                    .put("optional", true);
        }
    }

    static byte[] bytes(JsonNode root) throws IOException {
        DefaultIndenter lines = new DefaultIndenter("  ", "\n");
        DefaultPrettyPrinter layout = new DefaultPrettyPrinter(Separators.createDefaultInstance()
                        .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                        .withArrayEmptySeparator(""))
                .withObjectIndenter(lines)
                .withArrayIndenter(lines);
        byte[] bytes = (JSON.writer(layout).writeValueAsString(root) + "\n").getBytes(StandardCharsets.UTF_8);
        withinLimits("the new metadata would be over", bytes);
        return bytes;
    }

    /** Returns the text, once a pass that keeps nothing has shown that its tree will fit. */
    private static String withinLimits(String subject, byte[] bytes) throws IOException {
        if (bytes.length > MAX_BYTES) {
            throw overLimit(subject, (MAX_BYTES >> 20) + " MiB");
        }
        String text = Text.of(bytes);
        try (JsonParser parser = JSON.createParser(text).disable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)) {
            for (int tokens = 1; parser.nextToken() != null; tokens++) {
                if (tokens > MAX_TOKENS) {
                    throw overLimit(subject, MAX_TOKENS + " keys, values and brackets");
                } else if (parser.getParsingContext().getNestingDepth() > MAX_DEPTH) {
                    throw overLimit(subject, MAX_DEPTH + " levels deep");
                }
            }
        }
        return text;
    }

    private static BadInput overLimit(String subject, String limit) {
        return new BadInput(subject + " " + limit + ", the limit for SigMF metadata");
    }

    /** As maps, lists, strings and numbers. */
    static Object value(JsonNode node) {
        return node.isTextual() ? node.asText() : JSON.convertValue(node, Object.class);
    }

    private static void putAll(ObjectNode node, Map<String, Object> values) {
        values.forEach((key, value) -> node.set(key, JSON.valueToTree(value)));
    }

    /** With no exponent. */
    private static BigDecimal plain(double value) {
        BigDecimal decimal = BigDecimal.valueOf(value);
        return decimal.setScale(Math.max(1, decimal.scale()));
    }
}
