package lowcrest.channel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lowcrest.fault.BadInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these tables a slash ends a line. */
class TapTableTest {
    private static ChannelModel table(String text) throws IOException {
        return TapTable.read("t", text.replace('/', '\n').getBytes(StandardCharsets.UTF_8));
    }

    private static ChannelModel saved(String name) throws IOException {
        return TapTable.read(name, Files.readAllBytes(Path.of("src/test/resources/saved", name)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.6,0/0,0/0,-0.8",
                "Channel 3, as measured//re,im/6e-1,0//0,0/0,-.8 # late/,/",
                "Re;Im/0,6;0/0;0/0;-0,8",
                "\"0,6\",\"0\"/\"0\",\"0\"/\"0\",\"−0,8\"",
                "  0.6   0/  0 0/  0  -0.8",
                "tap\tQ\tI/0\t0\t0.6/1\t0\t0/2\t-0.8\t0",
                "Power delay profile/# from the lab/0.6|0/0|0/0|-0.8",
                "delay (ns),Re(h),Im(h),power (dB)/0,0.6,0,-4/125,0,0,-99/250,0,-0.8,-2",
                "tap_re,tap_im/0.6,0/0,0/0,-0.8",
                "a,b/0.6,0/0,0/0,-0.8"
            })
    void tablesAsPeopleSaveThemReadAlike(String text) throws IOException {
        assertEquals(
                List.of(new ChannelModel.Ray(0, 0, 0.6, 0), new ChannelModel.Ray(0, 2, 0, -0.8)),
                table(text).rays());
    }

    @Test
    void theStandardsTableOfEpaIsEpa() throws IOException {
        ChannelModel read = saved("epa_3gpp.csv");
        assertEquals(ChannelModel.EPA.rays(), read.rays());
        assertTrue(read.fades(0) && read.fades(5));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "delay_ns,power_db/0,0/310,-10",
                "Site,Roof/Delay [ns],Power [dB]/-,-/0,0/310,-10",
                "Path;Power;Delay/-;dB;µs/1;0;0/2;-10;0,31",
                "# tau [s]  gain [dB]/0 0/3.1e-7 -10",
                "Delay (nsec),Avg. power (dBr)/0,3/310,-7"
            })
    void aProfileMayHaveAnyUnitOfTime(String text) throws IOException {
        List<ChannelModel.Ray> rays = table(text).rays();
        assertEquals(2, rays.size());
        assertEquals(310e-9, rays.get(1).delayS(), 1e-18);
        assertEquals(Math.sqrt(1 / 11.0), rays.get(1).amplitude(), 1e-12);
    }

    @Test
    void tapsBesideAnIndexAreReal() throws IOException {
        ChannelModel read = saved("taps_index.csv");
        double[] taps = {0.8, 0.5, 0.3};
        assertEquals(taps.length, read.rays().size());
        for (int n = 0; n < taps.length; n++) {
            assertEquals(n, read.rays().get(n).delayChips());
            assertEquals(taps[n] / Math.sqrt(0.98), read.rays().get(n).re(), 1e-12);
            assertEquals(0, read.rays().get(n).im());
        }
        assertFalse(read.fades(0));
        assertEquals(read.rays(), table("Site,Roof/tap,h/0,0.8/1,0.5/2,0.3").rays());
    }

    @Test
    void aHeaderSettlesTapsThatRiseLikeAnIndex() throws IOException {
        assertEquals(3, table("re,im/0,0.8/1,0.5/2,0.3").rays().size());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "re,im | no taps",
                "0,0 | not all zero",
                "1,0/0,x | line 2",
                "x,1/1,0/0,1 | line 1",
                "1,0/0,1/0,1,1 | line 3",
                "0,1,0/1,0.5,0 | 3 cells",
                "delay,gain/0,1 | re,im",
                "1,0/NaN,0 | line 2",
                "NaN,NaN/1,0 | line 1",
                "1 | 1 cells",
                "re,im/#NUM!,0/1,0 | line 2",
                "0,0.8/1,0.5/2,0.3 | like an index",
                "0,0/30,-1/70,-2 | like an index or a delay",
                "0,0/0.31,-1/0.71,-9 | like an index or a delay",
                "delay,power (dB)/0,0/30,-1 | delay (ns)",
                "delay (ns),power/0,1/30,0.5 | power (dB)",
                "delay (ns),loss (dB)/0,0/30,3 | power (dB)",
                "delay (ns),power (dB),phase/0,0,0/30,-3,90 | has the columns",
                "delay (ns),power (dB)/0,0/-30,-3 | line 3",
                "amplitude,theta/1,0/0.5,90 | has the columns [amplitude, theta]",
                "tap,dB/0,0/1,-3 | has the columns",
                "freq,re,im/1e6,1,0/2e6,0,1 | has the columns",
                "tap,h/0,0.8/1,0.5/4,0.3 | not evenly spaced at line 4",
                "delay_ns,re,im/0,1,0/30,1,0/70,1,0 | line 4"
            })
    void whatCouldBeMisreadIsRefused(String lines, String cause) {
        String message = assertThrows(BadInput.class, () -> table(lines)).getMessage();
        assertTrue(message.contains(cause), message);
    }
}
