package lowcrest.link.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import lowcrest.link.LinkReceiver;
import lowcrest.link.Wire;
import lowcrest.modem.ReceivedFrame;
import lowcrest.transport.file.FileReceiver;
import lowcrest.transport.file.TransferGolden;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A file's receiver acknowledges only what it has kept. */
class AcknowledgementTest {
    private final Feedback report = new Feedback(Wire.PROFILE.subcarriers());
    private FileChannel disk;
    private FileReceiver file;
    private LinkReceiver link;

    @BeforeEach
    void call(@TempDir Path folder) throws IOException {
        disk = FileChannel.open(
                Files.createFile(folder.resolve("out")), StandardOpenOption.READ, StandardOpenOption.WRITE);
        file = new FileReceiver(disk, null);
        link = new LinkReceiver(
                Wire.PROFILE, file, (now, message, length) -> assertTrue(report.decode(message, length)));
        send(Records.CALL, 0, TransferGolden.of("call"));
    }

    @AfterEach
    void close() throws IOException {
        disk.close();
    }

    private void send(int type, int number, byte[] body) {
        byte[] named = ByteBuffer.allocate(4 + body.length).putInt(77).put(body).array();
        ReceivedFrame frame = new ReceivedFrame(Wire.PROFILE);
        Arrays.fill(frame.channel.gain, 100);
        Arrays.fill(frame.channel.noise, 1);
        frame.status = ReceivedFrame.Status.GOOD;
        frame.header.payloadBytes = Records.putNumbered(type, frame.payload, 0, number, named, 0, named.length);
        assertTrue(link.accept(frame, 0));
    }

    @Test
    void aPieceThatLiesTooFarAheadIsNotAcknowledged() {
        send(Records.IN_SESSION, 0, new byte[] {1, 0, -128, 0, 0, 0, 'x'});
        send(Records.IN_SESSION, 1, new byte[] {1, 0, 0, 0, 0, 1, 'b'});
        assertEquals(1, file.receivedBytes());
        assertFalse(report.acknowledges(0));
        assertTrue(report.acknowledges(1));
    }

    @Test
    void aPieceThatCannotBeWrittenIsNotAcknowledged() throws IOException {
        disk.close();
        for (int number = 0; number < 2; number++) {
            send(Records.IN_SESSION, number, new byte[] {1, 0, 0, 0, 0, 0, 'a'});
            assertEquals(FileReceiver.Status.UNSTORABLE, file.status());
            assertFalse(report.acknowledges(number));
        }
    }
}
