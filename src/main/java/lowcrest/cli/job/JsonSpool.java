package lowcrest.cli.job;

import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lowcrest.io.TemporaryFile;
import lowcrest.report.JsonReport;
import lowcrest.report.Report;

/** Lists for a JSON result that may be too long for memory. They wait in temporary files until the result is printed. */
public final class JsonSpool implements Closeable {
    private record Spooled(FileChannel file, Writer text) {}

    private final List<String> keys;
    private final Map<String, Spooled> lists = new HashMap<>();

    public JsonSpool(String... keys) {
        this.keys = List.of(keys);
    }

    /** Adds an item, which is JSON already, to the list with this key. */
    public void add(String key, String item) throws IOException {
        Spooled list = lists.get(key);
        if (list == null) {
            FileChannel file = TemporaryFile.nameless();
            list = new Spooled(file, new BufferedWriter(Channels.newWriter(file, StandardCharsets.UTF_8)));
            lists.put(key, list);
        } else {
            list.text.write(',');
        }
        list.text.append("\n    ").append(item);
    }

    /** Prints one object: the report's values, of which there must be some, and then the lists. */
    public void print(Report report, PrintWriter out) throws IOException {
        for (Spooled list : lists.values()) {
            list.text.flush();
        }
        String values = JsonReport.render(report);
        out.print(values.substring(0, values.lastIndexOf('}')).stripTrailing());
        for (String key : keys) {
            out.print(",\n  \"" + key + "\" : [");
            Spooled list = lists.get(key);
            if (list != null) {
                Channels.newReader(list.file.position(0), StandardCharsets.UTF_8)
                        .transferTo(out);
            }
            out.print(list == null ? " ]" : "\n  ]");
        }
        out.print("\n}\n");
    }

    @Override
    public void close() throws IOException {
        for (Spooled list : lists.values()) {
            list.file.close();
        }
    }
}
