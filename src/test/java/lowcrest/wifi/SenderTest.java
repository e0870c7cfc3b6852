package lowcrest.wifi;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import lowcrest.dsp.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tests' transmitter against the worked example in annex G of IEEE 802.11a-1999: 100 bytes at 36 Mbit/s. */
class SenderTest {
    /** As printed. Its last four bytes are not the CRC of the rest. */
    private static final byte[] MESSAGE = ByteBuffer.allocate(100)
            .put(HexFormat.of().parseHex("0402002e006008cd37a60020d6013cf1006008ad3baf0000"))
            .put("Joy, bright spark of divinity,\nDaughter of Elysium,\nFire-insired we trea"
                    .getBytes(StandardCharsets.US_ASCII))
            .putInt(0xDA5799ED)
            .array();

    private static final Samples FRAME = Sender.frame(36, MESSAGE, 0b1011101);

    /** From table G.24, in every field. A sample depends on every bit of its symbol. */
    @ParameterizedTest
    @CsvSource({
        "1, -0.132, 0.002",
        "160, -0.055, 0.023",
        "200, 0.098, -0.026",
        "345, 0.136, 0.105",
        "410, -0.002, -0.043",
        "505, 0.080, 0.054",
        "590, 0.026, 0.013",
        "675, -0.066, -0.015",
        "760, 0.102, 0.001",
        "850, 0.051, 0.063",
        "880, -0.006, 0.005"
    })
    void theSamplesAreTheStandards(int index, double re, double im) {
        assertEquals(re, FRAME.re[index] * Math.sqrt(52) / 64, 0.00051);
        assertEquals(im, FRAME.im[index] * Math.sqrt(52) / 64, 0.00051);
    }

    @Test
    void theReceiverReadsTheExample() {
        Heard heard = Heard.in(FRAME).get(0);
        assertEquals(36, heard.mbps());
        assertEquals(ByteBuffer.wrap(MESSAGE), heard.psdu());
    }
}
