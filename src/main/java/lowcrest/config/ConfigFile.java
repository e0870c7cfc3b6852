package lowcrest.config;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlFactory;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import lowcrest.fault.BadInput;
import lowcrest.io.Text;
import lowcrest.io.TextFile;

/**
 * Option values from a TOML file, under the options' own names. One file can serve several commands: each takes the keys that
 * it has, and a key that no command has is an error.
 */
public record ConfigFile(String name, Map<String, String> values) {
    static final int VERSION = 1;

    /** The longest value of an option, here or on the command line. */
    public static final int MAX_VALUE_CHARACTERS = 16_384;

    public static final int MAX_CHARACTERS = 1 << 16;

    private static final int MAX_DEPTH = 64;

    public static ConfigFile read(Path file) throws IOException {
        return parse(file.toString(), TextFile.read(file));
    }

    public static ConfigFile parse(String name, String toml) {
        if (toml.length() > MAX_CHARACTERS) {
            throw new BadInput(name + " is over " + MAX_CHARACTERS + " characters long, the limit for a configuration");
        }
        JsonNode root;
        try {
            root = Toml.MAPPER.readTree(toml);
        } catch (StreamConstraintsException e) {
            throw new BadInput(name + " is over " + MAX_DEPTH + " levels deep, or has an endless key or number", e);
        } catch (JsonProcessingException e) {
            String where =
                    e.getLocation() == null ? "" : " line " + e.getLocation().getLineNr();
            throw new BadInput(
                    name + where + " is not valid TOML (" + e.getOriginalMessage()
                            + "); write key = value, with text and units in quotes: rate = \"8M\"",
                    e);
        }
        Map<String, String> values = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> entry : root.properties()) {
            String key = entry.getKey().replace('_', '-');
            if (entry.getValue().isObject()) {
                throw new BadInput(name + ": [" + key + "] is a table; put the keys at the top level");
            } else if (entry.getValue().valueStream().anyMatch(JsonNode::isContainerNode)) {
                throw new BadInput(name + ": '" + key + "' must be a value, or a plain list of values");
            } else if (text(entry.getValue()).contains(Text.MALFORMED)) {
                throw new BadInput(name + ": '" + key + "' is not UTF-8; save the file as UTF-8");
            } else if (key.equals("version")) {
                if (entry.getValue().asDouble() != VERSION) {
                    throw new BadInput(name + " is of version " + entry.getValue()
                            + ", and this lowcrest reads version " + VERSION);
                }
            } else if (values.put(key, requireShort(name + ": '" + key + "'", text(entry.getValue()))) != null) {
                throw new BadInput(name + ": '" + key + "' is given twice");
            }
        }
        return new ConfigFile(name, values);
    }

    /** Returns the text of a file with these values. */
    public static String toml(Map<String, String> values) throws IOException {
        return "version = " + VERSION + "\n" + Toml.MAPPER.writeValueAsString(values);
    }

    /** Returns itself, unless it has a key that is not among these. */
    public ConfigFile within(Set<String> keys) {
        for (String key : values.keySet()) {
            if (!keys.contains(key)) {
                throw new BadInput(name + ": unknown key '" + key + "'" + Spelling.suggestion(key, keys));
            }
        }
        return this;
    }

    /** Returns a value, unless it is over the limit. */
    public static String requireShort(String what, String value) {
        if (value.length() > MAX_VALUE_CHARACTERS) {
            throw new BadInput(what + " is over " + MAX_VALUE_CHARACTERS + " characters long, the limit");
        }
        return value;
    }

    /** Returns a value as it would be typed, with a list's items joined by commas. */
    public static String text(JsonNode value) {
        return value.isArray()
                ? value.valueStream().map(JsonNode::asText).collect(Collectors.joining(","))
                : value.asText();
    }

    /** Loaded only when there is a file to read. */
    private static final class Toml {
        static final TomlMapper MAPPER = new TomlMapper(TomlFactory.builder()
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(MAX_DEPTH)
                        .build())
                .build());
    }
}
