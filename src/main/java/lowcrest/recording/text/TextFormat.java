package lowcrest.recording.text;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import lowcrest.io.Cell;
import lowcrest.io.Csv;
import lowcrest.io.TableReader;
import lowcrest.io.Text;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.FileName;
import lowcrest.recording.format.FormatWriter;
import lowcrest.recording.format.Request;
import lowcrest.recording.format.WritableFormat;

/** CSV and other tables of numbers. */
public final class TextFormat extends WritableFormat {
    public TextFormat() {
        super("text", List.of("csv", "tsv", "txt", "text"), /* magic= */ null, "cf32");
    }

    /** Whether the bytes begin with lines of numbers. */
    @Override
    public boolean resembles(Bytes bytes) throws IOException {
        String text = Text.of(bytes.array(0, 4096));
        long digits = text.chars().filter(c -> c >= '0' && c <= '9').count();
        return 5 * digits > text.length()
                && text.chars().noneMatch(c -> c < ' ' && "\t\r\n\u001a".indexOf(c) < 0)
                && text.chars().anyMatch(c -> ",; \t\r\n".indexOf(c) >= 0);
    }

    @Override
    public Contents read(Request request, Bytes bytes) throws IOException {
        TableReader table = new TableReader(request.name(), new Bytes.Stream(bytes, 0));
        if (table.firstRows.isEmpty()) {
            throw request.refusal("has no rows of numbers near its start; write I,Q on each line in UTF-8, or give"
                    + " `format` for raw samples");
        }
        InstrumentSettings settings = InstrumentSettings.of(table);
        TextLayout layout = new TextLayout(request, table);
        TimeAxis times = new TimeAxis(table, layout.counter);
        // Where rows were thinned out, the times are right and the settings stale.
        boolean byTimes = times.rateHz > 0 && !(Math.abs(settings.rateHz() / times.rateHz - 1) < 0.01 + times.doubt);
        if (byTimes && times.doubt > 1e-5) {
            request.warn("has rounded times, which give its rate only to " + Math.round(1e6 * times.doubt) + " ppm");
        } else if (!(settings.rateHz() > 0)) {
            table.doubtfulTitle()
                    .ifPresent(row -> request.warn("has a number in " + row.place() + ", which was taken for a title"));
        }
        boolean numbered = isNumbered(table);
        if (numbered) {
            request.warn("starts with 0 and 1 above decimals, which were taken for the columns' numbers");
        }
        Contents.Signal signal = new Contents.Signal(Datatype.CF32, OptionalLong.empty(), () -> {
            TableReader pass = new TableReader(request.name(), new Bytes.Stream(bytes, 0));
            if (numbered || settings.inFirstRow()) {
                pass.next(/* mayBeLong= */ false);
            }
            return new TextSource(request, pass, layout, settings.samples());
        });
        double rateHz = request.wantsInterleaved() ? Double.NaN : byTimes ? times.rateHz : settings.rateHz();
        return new Contents(
                settings.scale() > 0 ? signal.scaled(settings.scale(), Datatype.CF32) : signal,
                Metadata.ofHeader(rateHz, settings.centreHz()));
    }

    /** As pandas writes two columns with no names and no index. */
    private static boolean isNumbered(TableReader table) {
        Stream<Cell> rest = table.firstRows.stream().skip(1).flatMap(row -> row.cells().stream());
        return !table.hasHeader()
                && table.firstRows.size() > 8
                && table.firstRows.get(0).text().matches("0\\W1")
                && rest.noneMatch(cell -> cell.text().matches("-?\\d+"));
    }

    /** Writes I and Q under a header, each with the fewest digits that read back as the same 32-bit float. */
    @Override
    public FormatWriter open(Path name, List<FileChannel> files, Datatype type, Metadata metadata) throws IOException {
        char separator = FileName.of(name).ending().equals("tsv") ? '\t' : ',';
        JsonGenerator csv = Csv.writer(Channels.newWriter(files.get(0), StandardCharsets.US_ASCII), separator);
        csv.writeArray(new String[] {"I", "Q"}, 0, 2);
        csv.flush();
        return (samples, count) -> {
            for (int n = 0; n < count; n++) {
                csv.writeStartArray();
                csv.writeNumber(samples.re[n]);
                csv.writeNumber(samples.im[n]);
                csv.writeEndArray();
            }
            csv.flush();
            return 0;
        };
    }
}
