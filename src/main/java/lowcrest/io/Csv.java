package lowcrest.io;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvGenerator;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/** Lines of CSV (RFC 4180), to and from their cells. */
public final class Csv {
    private static final CsvFactory FACTORY = CsvFactory.builder()
            .enable(CsvParser.Feature.TRIM_SPACES)
            .enable(CsvGenerator.Feature.STRICT_CHECK_FOR_QUOTING)
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build();

    private Csv() {}

    /** Each array that it is given becomes a line. */
    public static JsonGenerator writer(Writer out, char separator) throws IOException {
        CsvGenerator csv = FACTORY.createGenerator(out);
        csv.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
        return csv;
    }

    /** NaN is left empty, and text that a spreadsheet would take for a formula gets an apostrophe before it. */
    public static String line(Object... cells) {
        StringWriter line = new StringWriter();
        try (JsonGenerator csv = writer(line, ',')) {
            csv.writeStartArray();
            for (Object cell : cells) {
                String text = cell instanceof Number number && Double.isNaN(number.doubleValue()) ? "" : cell.toString();
                boolean formula = !(cell instanceof Number) && !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0;
                csv.writeString(formula ? "'" + text : text);
            }
            csv.writeEndArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return line.toString();
    }

    /** Unquoted and trimmed. A line whose quotes are amiss, as a title's may be, is one cell. */
    static List<String> cells(String line, char separator) throws IOException {
        List<String> cells = new ArrayList<>();
        try (CsvParser parser = FACTORY.createParser(line)) {
            parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
            parser.nextToken();
            while (parser.nextToken() == JsonToken.VALUE_STRING) {
                cells.add(parser.getText().trim());
            }
        } catch (JsonProcessingException e) {
            return new ArrayList<>(List.of(line));
        }
        return cells;
    }
}
