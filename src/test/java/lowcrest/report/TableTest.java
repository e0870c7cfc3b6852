package lowcrest.report;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TableTest {
    @Test
    void aHeadingGetsTheUnitOfItsKeyOnce() {
        Rows<Integer> table = Rows.numbered(0)
                .column("aclr_db", "ACLR", "%.1f", n -> 0)
                .column("snr_db", "SNR, dB", "%.1f", n -> 0)
                .column("output_dbm", "output", "%.1f", n -> 0)
                .column("class_b_percent", "class B", "%.1f", n -> 0)
                .column("frames", "frames", "%d", n -> 0);
        assertEquals(
                List.of("ACLR, dB", "SNR, dB", "output, dBm", "class B, %", "frames"),
                table.formatted().get(0));
    }

    @Test
    void aTableTooWideForATerminalBreaksItsHeadingsAndNotItsRows() {
        Rows<Integer> table = Rows.numbered(2);
        IntStream.range(0, 10).forEach(column -> table.column(column + "_db", "second ACLR", "%d", n -> 40 + n));
        assertEquals(
                List.of(
                        "",
                        "",
                        "  second".repeat(10),
                        "   ACLR,".repeat(10),
                        "      dB".repeat(10),
                        "      40".repeat(10),
                        "      41".repeat(10)),
                TextReport.render(new Report("").table(table)).lines().toList());
    }
}
