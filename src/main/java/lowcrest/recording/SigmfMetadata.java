package lowcrest.recording;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.CharConversionException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/**
 * What lowcrest reads and writes of a SigMF metadata file. Keys that it does not know are ignored.
 *
 * @param profile the {@code lowcrest:profile} object, by option name; empty in other programs' recordings
 */
public record SigmfMetadata(
        SampleFormat format,
        OptionalDouble sampleRateHz,
        OptionalDouble frequencyHz,
        String description,
        Map<String, String> profile) {
    /** The version of the {@code lowcrest} extension. */
    private static final String EXTENSION_VERSION = "1.0.0";

    private static final long MAX_BYTES = 16 << 20;
    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    public static SigmfMetadata read(Path file) throws IOException {
        if (Files.size(file) > MAX_BYTES) {
            throw new IllegalArgumentException(file + " is over 16 MiB, the limit for metadata");
        }
        JsonNode root;
        try {
            root = JSON.readTree(Files.readAllBytes(file));
        } catch (JsonProcessingException | CharConversionException e) {
            String where = e instanceof JsonProcessingException json && json.getLocation() != null
                    ? " (line " + json.getLocation().getLineNr() + ")"
                    : "";
            throw new IllegalArgumentException(file + " is not valid JSON" + where + ", so it is no SigMF metadata", e);
        }
        JsonNode global = root.path("global");
        refuseLayouts(file, global, root.path("captures"));
        Map<String, String> profile = new LinkedHashMap<>();
        global.path("lowcrest:profile")
                .properties()
                .forEach(entry -> profile.put(entry.getKey(), entry.getValue().asText()));
        return new SigmfMetadata(
                format(file, global.path("core:datatype").asText()),
                number(global.path("core:sample_rate")),
                number(root.path("captures").path(0).path("core:frequency")),
                global.path("core:description").asText(),
                profile);
    }

    public byte[] toJson() throws IOException {
        ObjectNode root = JSON.createObjectNode();
        ObjectNode global = root.putObject("global");
        global.put("core:datatype", format.datatype());
        global.put("core:version", "1.2.0");
        sampleRateHz.ifPresent(rate -> global.put("core:sample_rate", rate));
        global.put("core:recorder", "lowcrest");
        global.put("core:description", description);
        global.putArray("core:extensions")
                .addObject()
                .put("name", "lowcrest")
                .put("version", EXTENSION_VERSION)
                .put("optional", true);
        if (!profile.isEmpty()) {
            profile.forEach(global.putObject("lowcrest:profile")::put);
        }
        ObjectNode capture = root.putArray("captures").addObject().put("core:sample_start", 0);
        frequencyHz.ifPresent(frequency -> capture.put("core:frequency", frequency));
        root.putArray("annotations");
        return (JSON.writerWithDefaultPrettyPrinter().writeValueAsString(root) + "\n").getBytes(StandardCharsets.UTF_8);
    }

    private static SampleFormat format(Path file, String datatype) {
        for (SampleFormat format : SampleFormat.values()) {
            if (format.datatype().equals(datatype)) {
                return format;
            }
        }
        String known =
                Arrays.stream(SampleFormat.values()).map(SampleFormat::datatype).collect(Collectors.joining(", "));
        throw new IllegalArgumentException(
                file + (datatype.isEmpty() ? " has no core:datatype" : " has the datatype '" + datatype + "'")
                        + "; lowcrest reads " + known);
    }

    /** These change where the samples are, so ignoring them would misread the file. */
    private static void refuseLayouts(Path file, JsonNode global, JsonNode captures) {
        boolean headers = captures.findValues("core:header_bytes").stream().anyMatch(bytes -> bytes.asLong() != 0);
        if (global.path("core:num_channels").asInt(1) != 1 || global.has("core:dataset") || headers) {
            throw new IllegalArgumentException(
                    file + " has several channels, header bytes or a foreign data file; save it as one plain channel");
        }
    }

    private static OptionalDouble number(JsonNode node) {
        double value = node.asDouble(Double.NaN);
        return Double.isFinite(value) && !node.isNull() ? OptionalDouble.of(value) : OptionalDouble.empty();
    }
}
