package lowcrest.io;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import lowcrest.fault.BadInput;

/** An object inside a file of some {@link JsonFormat}. Each refusal names the file and the key. */
public record JsonPart(String file, JsonNode node) {
    private static final int MAX_STAGES = 32;

    /** Decibels by the name of a stage. */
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

    public List<JsonPart> list(String key, int most) {
        JsonNode items = node.path(key);
        if (!items.isArray() || items.isEmpty() || items.size() > most) {
            throw refusal(key, "a list of 1 to " + most + " entries");
        }
        return items.valueStream().map(item -> new JsonPart(file, item)).toList();
    }

    public boolean has(String key) {
        return node.has(key);
    }

    public int whole(String key, int least, int most) {
        double value = number(key, least, most);
        if (value != Math.rint(value)) {
            throw refusal(key, "a whole number");
        }
        return (int) value;
    }

    public String word(String key) {
        return node.path(key).asText();
    }

    public JsonPart part(String key) {
        if (!node.path(key).isObject()) {
            throw refusal(key, "an object");
        }
        return new JsonPart(file, node.path(key));
    }

    public BadInput refusal(String key, String expected) {
        return new BadInput(file + ": \"" + key + "\" must be " + expected);
    }
}
