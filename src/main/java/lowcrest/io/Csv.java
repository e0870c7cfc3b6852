package lowcrest.io;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvGenerator;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.Arrays;
import org.apache.commons.io.function.Uncheck;

/** Writes CSV (RFC 4180). */
public final class Csv {
    private static final CsvFactory FACTORY = CsvFactory.builder()
            .enable(CsvGenerator.Feature.STRICT_CHECK_FOR_QUOTING)
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build();

    private Csv() {}

    /** Each array that it is given becomes a line. */
    public static JsonGenerator writer(Writer out, char separator) throws IOException {
        JsonGenerator csv = FACTORY.createGenerator(out);
        csv.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
        return csv;
    }

    public static String line(Object... cells) {
        return Uncheck.get(() -> {
            StringWriter line = new StringWriter();
            try (JsonGenerator csv = writer(line, ',')) {
                csv.writeArray(Arrays.stream(cells).map(Csv::cell).toArray(String[]::new), 0, cells.length);
            }
            return line.toString();
        });
    }

    /** NaN is left empty, and text that a spreadsheet would take for a formula gets an apostrophe. */
    private static String cell(Object value) {
        if (value instanceof Number number) {
            return Double.isNaN(number.doubleValue()) ? "" : number.toString();
        }
        return value.toString().replaceFirst("^[-=+@\t\r]", "'$0");
    }
}
