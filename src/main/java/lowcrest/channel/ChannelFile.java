package lowcrest.channel;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.PrettyPrinter;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lowcrest.fault.BadInput;
import lowcrest.io.Json;
import lowcrest.io.JsonFormat;
import org.apache.commons.io.function.Uncheck;

/** A {@link ChannelHistory} as versioned JSON. It is read as a stream, since its text is several times its size. */
public final class ChannelFile {
    static final int MAX_MOMENTS = 1 << 18;

    private static final int MAX_BYTES = 128 << 20;
    private static final int MAX_OTHER_TOKENS = 100_000;
    private static final JsonFormat FORMAT =
            new JsonFormat("lowcrest-channel", 1, "a whole channel from `save-channel`");

    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxDocumentLength(MAX_BYTES)
                    .maxNestingDepth(Json.MAX_DEPTH)
                    .maxStringLength(1 << 16)
                    .build())
            .build();

    private final String name;
    private final JsonParser parser;
    private final List<float[]> rows = new ArrayList<>();
    private final ObjectNode head = Json.MAPPER.createObjectNode();
    private double[] timesS = {};

    private double snrDb = Double.NaN;
    private double tapSpacingS;
    private int otherTokens;

    private ChannelFile(String name, JsonParser parser) {
        this.name = name;
        this.parser = parser;
    }

    public static String write(ChannelHistory history) {
        ObjectNode root = FORMAT.start()
                .put("snr_db", history.snrDb())
                .put("tap_spacing_s", history.tapSpacingS)
                .putPOJO("times_s", history.timesS)
                .putPOJO("taps", history.taps);
        PrettyPrinter rowToALine = new MinimalPrettyPrinter() {
            @Override
            public void writeArrayValueSeparator(JsonGenerator json) throws IOException {
                json.writeRaw(json.currentValue() instanceof float[][] ? ",\n" : ",");
            }
        };
        return Uncheck.get(() -> Json.MAPPER.writer(rowToALine).writeValueAsString(root)) + "\n";
    }

    /** Refuses a file of this size before any of it is read. */
    public static void requireSmall(String name, long bytes) {
        if (bytes > MAX_BYTES) {
            throw overLimit(name, (MAX_BYTES >> 20) + " MiB");
        }
    }

    /** Refuses, under the file's name, anything that is not a saved channel. */
    public static ChannelHistory read(String name, InputStream json) throws IOException {
        try (JsonParser parser = JSON.createParser(json)) {
            return new ChannelFile(name, parser).read();
        } catch (JsonProcessingException | CharConversionException e) {
            throw FORMAT.malformed(name, e);
        }
    }

    private ChannelHistory read() throws IOException {
        if (parser.nextToken() == JsonToken.START_OBJECT) {
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String key = parser.currentName();
                parser.nextToken();
                readValue(key);
            }
        }
        if (parser.nextToken() != null) {
            throw new BadInput(name + " is not " + FORMAT.what() + ": more follows its end");
        }
        FORMAT.require(name, head);
        if (timesS.length == 0
                || rows.size() != timesS.length
                || !(tapSpacingS > 0 && tapSpacingS <= 1)
                || !IntStream.range(0, timesS.length)
                        .allMatch(n -> n == 0 ? timesS[n] == 0 : timesS[n] > timesS[n - 1] && timesS[n] < 1e6)) {
            throw incomplete();
        }
        return new ChannelHistory(timesS, rows.toArray(float[][]::new), tapSpacingS, snrDb);
    }

    private void readValue(String key) throws IOException {
        switch (key) {
            case "format" -> head.put(key, parser.getText());
            case "version" -> {
                head.put(key, parser.getText());
                // Another version's taps may look different, and must not be called damaged.
                if (head.has("format")) {
                    FORMAT.require(name, head);
                }
            }
            case "snr_db" -> snrDb = parser.getValueAsDouble(Double.NaN);
            case "tap_spacing_s" -> tapSpacingS = parser.getValueAsDouble();
            case "times_s" -> readTimes();
            case "taps" -> readTaps();
            default -> {}
        }
        passOver();
    }

    private void readTimes() throws IOException {
        if (!parser.isExpectedStartArrayToken() || timesS.length > 0) {
            throw incomplete();
        }
        DoubleStream.Builder times = DoubleStream.builder();
        for (int count = 1; parser.nextToken().isNumeric(); count++) {
            requireRoom(count, 0);
            times.add(parser.getDoubleValue());
        }
        if (!parser.hasToken(JsonToken.END_ARRAY)) {
            throw incomplete();
        }
        timesS = times.build().toArray();
    }

    private void readTaps() throws IOException {
        if (!parser.isExpectedStartArrayToken() || !rows.isEmpty()) {
            throw incomplete();
        }
        float[] row = new float[2 * ChannelHistory.MAX_TAPS];
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            int length = 0;
            boolean sound = parser.isExpectedStartArrayToken();
            while (sound && parser.nextToken().isNumeric() && length < row.length) {
                row[length] = parser.getFloatValue();
                sound = Math.abs(row[length++]) < 1e6;
            }
            if (!parser.hasToken(JsonToken.END_ARRAY)
                    || length == 0
                    || length % 2 != 0
                    || (!rows.isEmpty() && length != rows.get(0).length)) {
                throw new BadInput(name + ": each row of taps needs the same 1 to " + ChannelHistory.MAX_TAPS
                        + " pairs of finite numbers");
            }
            requireRoom(Math.max(timesS.length, rows.size() + 1), length);
            rows.add(Arrays.copyOf(row, length));
        }
    }

    /** Goes to the end of the value that the parser is in. */
    private void passOver() throws IOException {
        do {
            if (++otherTokens > MAX_OTHER_TOKENS) {
                throw overLimit(name, MAX_OTHER_TOKENS + " keys and values beside its times and taps");
            }
        } while (parser.getParsingContext().getNestingDepth() > 1 && parser.nextToken() != null);
    }

    private void requireRoom(int moments, int rowLength) {
        if (moments > MAX_MOMENTS || (long) moments * rowLength > ChannelHistory.MAX_VALUES) {
            throw overLimit(name, MAX_MOMENTS + " moments or " + ChannelHistory.MAX_VALUES / 2 + " taps in all");
        }
    }

    private BadInput incomplete() {
        return new BadInput(name + " needs tap_spacing_s, times_s that rise from 0, and a row of taps for each time");
    }

    private static BadInput overLimit(String name, String limit) {
        return new BadInput(name + " is over " + limit + ", the limit for a saved channel");
    }
}
