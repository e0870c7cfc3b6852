package lowcrest.link.wire;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import lowcrest.fault.BadInput;
import lowcrest.fuzz.FuzzTarget;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NoticeTest {
    private final Notice notice = new Notice();

    static byte[] golden() throws IOException {
        return HexFormat.of().parseHex(new String(FuzzTarget.golden("notice.hex"), StandardCharsets.US_ASCII).strip());
    }

    @Test
    void itsBytesAreThoseOfTheAirInterface() throws IOException {
        byte[] payload = new byte[Notice.MOST_BYTES];
        int length = notice.write(4750, 150_000, Optional.of(CallSign.parse("n0call")), payload);
        assertArrayEquals(golden(), Arrays.copyOf(payload, length));

        Notice heard = new Notice();
        assertTrue(heard.read(golden(), length));
        assertEquals(4.75, heard.morseS(), 1e-9);
        assertEquals(150, heard.quietS(), 1e-9);
        assertEquals("N0CALL", heard.callSign().text());
        assertFalse(heard.read(golden(), length - 1));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<b>x</b>",
                "\u001b[2JAB",
                "=1+1",
                "-N0CALL",
                "N0 CALL",
                "N0CALL/",
                "AB",
                "ABCDEFGHIJKLM",
                "STRAßE"
            })
    void anyOtherTextIsNoCallSignWhetherTypedOrHeard(String text) {
        assertThrows(BadInput.class, () -> CallSign.parse(text));
        byte[] sign = text.getBytes(StandardCharsets.UTF_8);
        byte[] body = ByteBuffer.allocate(6 + sign.length)
                .position(5)
                .put((byte) sign.length)
                .put(sign)
                .array();
        byte[] payload = new byte[64];
        assertFalse(notice.read(payload, Records.put(Records.NOTICE, payload, 0, body, body.length)));
    }

    @Test
    void heardTimesAreBounded() throws IOException {
        byte[] payload = golden();
        Arrays.fill(payload, Records.HEAD, Records.HEAD + 5, (byte) -1);
        assertTrue(notice.read(payload, payload.length));
        assertEquals(20, notice.morseS(), 1e-9);
        assertEquals(3660, notice.quietS(), 1e-9);
    }
}
