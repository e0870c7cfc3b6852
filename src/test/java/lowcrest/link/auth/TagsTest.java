package lowcrest.link.auth;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import lowcrest.frame.FrameHeader;
import lowcrest.modem.ReceivedFrame;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;

class TagsTest {
    private static final Key KEY = new Key("0123456789abcdef".getBytes(StandardCharsets.UTF_8));

    /** Made with Python's hmac module, from the description in the manual. */
    private static final String SIGNED = "0300001100140102030405060708000000091f52f23d089b2d51";

    private final Tags tags = new Tags(KEY);

    private static ReceivedFrame frame() {
        ReceivedFrame frame = new ReceivedFrame(Profile.DEFAULT);
        byte[] bytes = HexFormat.of().parseHex(SIGNED);
        frame.status = ReceivedFrame.Status.GOOD;
        frame.header.linkId = 0x1234;
        frame.header.turn = FrameHeader.Turn.YIELD;
        frame.header.payloadBytes = bytes.length;
        System.arraycopy(bytes, 0, frame.payload, 0, bytes.length);
        return frame;
    }

    @Test
    void aControlFrameIsSignedAsDocumented() {
        byte[] payload = Arrays.copyOf(new byte[] {3, 0, 0}, 100);
        int length = tags.signControl(frame().header, 0x01020304, 0x05060708, 9, payload, 3);
        assertEquals(SIGNED, HexFormat.of().formatHex(payload, 0, length));
        ReceivedFrame frame = frame();
        assertTrue(tags.takeControl(frame));
        assertEquals(
                List.of(0x01020304, 0x05060708, 9, 3),
                List.of(tags.from, tags.to, tags.count, frame.header.payloadBytes));
    }

    @Test
    void noBitOfThePayloadTheLinkIdOrTheTurnCanBeChanged() {
        ReceivedFrame frame = frame();
        for (int bit = 0; bit < 8 * frame.header.payloadBytes; bit++) {
            frame.payload[bit / 8] ^= (byte) (1 << bit % 8);
            assertFalse(tags.takeControl(frame), "bit " + bit);
            frame.payload[bit / 8] ^= (byte) (1 << bit % 8);
        }
        frame.header.turn = FrameHeader.Turn.CLOSE;
        assertFalse(tags.takeControl(frame));
        frame.header.turn = FrameHeader.Turn.YIELD;
        frame.header.linkId++;
        assertFalse(tags.takeControl(frame));
        frame.header.linkId--;
        assertTrue(tags.takeControl(frame));
    }
}
