package lowcrest.channel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TapTableTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.6,0\n0,0\n0,-0.8",
                "Channel 3, as measured\n\nre,im\n6e-1,0\n\n0,0\n0,-.8 # late\n,\n",
                "Re;Im\n0,6;0\n0;0\n0;-0,8",
                "\"0,6\",\"0\"\n\"0\",\"0\"\n\"0\",\"−0,8\"",
                "  0.6   0\n  0 0\n  0  -0.8",
                "tap\tQ\tI\n0\t0\t0.6\n1\t0\t0\n2\t-0.8\t0"
            })
    void tablesAsPeopleSaveThemReadAlike(String text) {
        assertEquals(
                List.of(new ChannelModel.Ray(0, 0, 0.6, 0), new ChannelModel.Ray(0, 2, 0, -0.8)),
                TapTable.parse("t", text).rays());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "re,im | no taps",
                "0,0 | not all zero",
                "1,0/0,x | line 2",
                "0,1,0/1,0.5,0 | 3 cells",
                "delay,gain/0,1 | re,im",
                "1,0/NaN,0 | line 2",
                "NaN,NaN/1,0 | line 1",
                "1 | 1 cells",
                "re,im/#NUM!,0/1,0 | line 2"
            })
    void whatCouldBeMisreadIsRefused(String lines, String cause) {
        String message = assertThrows(
                        IllegalArgumentException.class, () -> TapTable.parse("t", lines.replace('/', '\n')))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }
}
