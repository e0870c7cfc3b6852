package lowcrest.report;

import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import lowcrest.io.Json;
import org.jspecify.annotations.Nullable;

/** A report's values as one JSON object. */
public final class JsonReport {
    /** Of the keys of JSON and the columns of CSV. Adding one does not change it. */
    private static final int RESULT_VERSION = 1;

    private JsonReport() {}

    /** Prints one object, and leaves the writer open. Each string passes through {@code wording}. */
    public static void print(Report report, Writer out, UnaryOperator<String> wording) throws IOException {
        report.value("result_version", RESULT_VERSION);
        Json.MAPPER
                .writerWithDefaultPrettyPrinter()
                .without(StreamWriteFeature.AUTO_CLOSE_TARGET)
                .writeValue(out, plain(report.values, wording));
        out.write('\n');
    }

    /** A copy in which numbers that are not finite are null. */
    static @Nullable Object plain(@Nullable Object value, UnaryOperator<String> wording) {
        if (value instanceof Double number) {
            return Double.isFinite(number) ? number : null;
        } else if (value instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> copy = new LinkedHashMap<>();
            map.forEach((key, item) -> copy.put(key.toString(), plain(item, wording)));
            return copy;
        } else if (value instanceof List<?> list) {
            List<@Nullable Object> copy = new ArrayList<>();
            list.forEach(item -> copy.add(plain(item, wording)));
            return copy;
        }
        return value instanceof String text ? wording.apply(text) : value;
    }

    /** Returns what {@link #print} would print, with the strings as they are. */
    public static String render(Report report) throws IOException {
        StringWriter text = new StringWriter();
        print(report, text, UnaryOperator.identity());
        return text.toString();
    }
}
