package lowcrest.amplifier;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import lowcrest.fault.BadInput;

/** A part of one of the lab's JSON files. Each refusal names the file and the key. */
public record Stored(String file, JsonNode node) {
    private static final int VERSION = 1;
    private static final int MAX_DEPTH = 64;
    private static final int MAX_STAGES = 32;

    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .enable(DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY);

    public static ObjectNode start(String format) {
        return JSON.createObjectNode().put("format", format).put("version", VERSION);
    }

    public static void put(ObjectNode node, Conditions conditions) {
        node.put(
                "sample_rate_hz",
                Double.isNaN(conditions.sampleRateHz()) ? null : Double.valueOf(conditions.sampleRateHz()));
        node.put(
                "frequency_hz",
                Double.isNaN(conditions.frequencyHz()) ? null : Double.valueOf(conditions.frequencyHz()));
        conditions.gainsDb().forEach(node.putObject("tx_gains_db")::put);
    }

    public static String text(ObjectNode root) {
        return root.toPrettyString() + "\n";
    }

    /** Refuses another format, which {@code what} describes, and a later version. */
    public static Stored parse(String file, String json, String format, String what) {
        JsonNode root;
        try {
            root = JSON.readTree(json);
        } catch (StreamConstraintsException e) {
            throw new BadInput(
                    file + " is over " + MAX_DEPTH + " levels deep, or has an endless key or number; it should be "
                            + what,
                    e);
        } catch (JsonProcessingException e) {
            String where =
                    e.getLocation() == null ? "" : " (line " + e.getLocation().getLineNr() + ")";
            throw new BadInput(file + " is not valid JSON" + where + "; it should be " + what, e);
        }
        if (!root.path("format").asText().equals(format)) {
            throw new BadInput(file + " is not " + what + ": its format is not \"" + format + "\"");
        } else if (root.path("version").asDouble() != VERSION) {
            throw new BadInput(file + " is of version " + root.path("version").asText("none")
                    + ", and this lowcrest reads version " + VERSION);
        }
        return new Stored(file, root);
    }

    public Conditions conditions() {
        return new Conditions(positiveIfKnown("sample_rate_hz"), positiveIfKnown("frequency_hz"), gains("tx_gains_db"));
    }

    public Map<String, Double> gains(String key) {
        if (node.path(key).size() > MAX_STAGES) {
            throw refusal(key, "the gains of at most " + MAX_STAGES + " stages");
        }
        Map<String, Double> gainsDb = new TreeMap<>();
        node.path(key)
                .properties()
                .forEach(stage -> gainsDb.put(stage.getKey(), part(key).number(stage.getKey(), -200, 200)));
        return gainsDb;
    }

    public double number(String key, double least, double most) {
        JsonNode value = node.path(key);
        if (!value.isNumber() || !(value.asDouble() >= least && value.asDouble() <= most)) {
            throw refusal(key, String.format(Locale.ROOT, "a number from %.3g to %.3g", least, most));
        }
        return value.asDouble();
    }

    public List<Stored> list(String key, int most) {
        JsonNode items = node.path(key);
        if (!items.isArray() || items.isEmpty() || items.size() > most) {
            throw refusal(key, "a list of 1 to " + most + " entries");
        }
        return items.valueStream().map(item -> new Stored(file, item)).toList();
    }

    boolean has(String key) {
        return node.has(key);
    }

    int whole(String key, int least, int most) {
        double value = number(key, least, most);
        if (value != Math.rint(value)) {
            throw refusal(key, "a whole number");
        }
        return (int) value;
    }

    String word(String key) {
        return node.path(key).asText();
    }

    Stored part(String key) {
        if (!node.path(key).isObject()) {
            throw refusal(key, "an object");
        }
        return new Stored(file, node.path(key));
    }

    BadInput refusal(String key, String expected) {
        return new BadInput(file + ": \"" + key + "\" must be " + expected);
    }

    private double positiveIfKnown(String key) {
        return node.hasNonNull(key) ? number(key, 0, 1e13) : Double.NaN;
    }
}
