package lowcrest.report;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.Map;
import java.util.function.UnaryOperator;
import lowcrest.io.Json;
import lowcrest.io.TemporaryFile;

/** A list for {@link Report#value} that may be too long for memory. Its items wait in a temporary file, one to a line. */
public final class JsonSpool implements Closeable {
    private final FileChannel file;
    private final Writer lines;

    public JsonSpool() throws IOException {
        file = TemporaryFile.nameless();
        lines = new BufferedWriter(Channels.newWriter(file, StandardCharsets.UTF_8));
    }

    public void add(Map<String, Object> item) throws IOException {
        lines.append(Json.MAPPER.writeValueAsString(JsonReport.plain(item, UnaryOperator.identity())))
                .append('\n');
    }

    /** Jackson calls it as the report is printed. */
    @JsonValue
    Iterator<RawValue> items() throws IOException {
        lines.flush();
        return new BufferedReader(Channels.newReader(file.position(0), StandardCharsets.UTF_8))
                .lines()
                .map(line -> new RawValue("\n    " + line))
                .iterator();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
