package lowcrest.io;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import lowcrest.fault.BadInput;

/**
 * A kind of JSON file that lowcrest stores. Each is an object that starts with the keys {@code format} and {@code version}.
 *
 * @param name the value of {@code format}
 * @param what how a refusal describes such a file
 */
public record JsonFormat(String name, int version, String what) {
    /** Returns the object for a new file. */
    public ObjectNode start() {
        return Json.MAPPER.createObjectNode().put("format", name).put("version", version);
    }

    /** Reads a whole file, and refuses one of another format or version. */
    public JsonPart parse(String file, String json) {
        try {
            JsonNode root = Json.MAPPER
                    .reader()
                    .withFeatures(
                            DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
                            DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY)
                    .readTree(json);
            require(file, root);
            return new JsonPart(file, root);
        } catch (JsonProcessingException e) {
            throw malformed(file, e);
        }
    }

    /** Refuses a file whose first keys are those of another format or version. */
    public void require(String file, JsonNode head) {
        if (!head.path("format").asText().equals(name)) {
            throw new BadInput(file + " is not " + what + ": its format is not \"" + name + "\"");
        } else if (head.path("version").asDouble() != version) {
            throw new BadInput(file + " is of version " + head.path("version").asText("none")
                    + ", and this lowcrest reads version " + version + "; use the lowcrest that wrote it");
        }
    }

    /** The refusal of a file that the parser gave up on. */
    public BadInput malformed(String file, IOException cause) {
        String how = " is not valid JSON";
        if (cause instanceof StreamConstraintsException) {
            how = " is too long, is over " + Json.MAX_DEPTH + " levels deep, or has an endless key or number";
        } else if (cause instanceof JsonProcessingException bad && bad.getLocation() != null) {
            how += " (line " + bad.getLocation().getLineNr() + ")";
        }
        return new BadInput(file + how + "; it should be " + what, cause);
    }
}
