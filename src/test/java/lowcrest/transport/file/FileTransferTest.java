package lowcrest.transport.file;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import lowcrest.Fixtures;
import lowcrest.link.DatagramSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileTransferTest {
    @TempDir
    Path folder;

    private static List<byte[]> datagrams(byte[] file) throws IOException {
        FileSender sender = new FileSender(Channels.newChannel(new ByteArrayInputStream(file)), 0, 1, 0);
        List<byte[]> datagrams = new ArrayList<>();
        byte[] buffer = new byte[DatagramSource.MAX_BYTES];
        while (!sender.ended()) {
            int length = sender.next(buffer, 0);
            datagrams.add(Arrays.copyOf(buffer, length));
        }
        return datagrams;
    }

    private FileReceiver receive(List<byte[]> datagrams) throws IOException {
        try (FileChannel file = FileChannel.open(
                folder.resolve("out"), StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            FileReceiver receiver = new FileReceiver(file, null);
            datagrams.forEach(datagram -> receiver.accept(0, datagram, 0, datagram.length));
            return receiver;
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 1024, 65536, 200_001})
    void datagramsMayComeInAnyOrderAndTwice(int size) throws IOException {
        byte[] file = Fixtures.bytes(size, 1);
        List<byte[]> datagrams = datagrams(file);
        datagrams.addAll(datagrams(file));
        Collections.shuffle(datagrams, new Random(1));
        assertEquals(FileReceiver.Status.DELIVERED, receive(datagrams).status());
        assertArrayEquals(file, Files.readAllBytes(folder.resolve("out")));
    }

    @Test
    void theHashIsSha256() throws IOException {
        assertEquals(
                "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
                receive(datagrams("abc".getBytes(StandardCharsets.US_ASCII)))
                        .sha256()
                        .orElseThrow());
    }

    @Test
    void aWrongOrMissingByteIsNeverDelivered() throws IOException {
        List<byte[]> datagrams = datagrams(Fixtures.bytes(5000, 1));
        assertEquals(
                FileReceiver.Status.INCOMPLETE,
                receive(datagrams.subList(1, datagrams.size())).status());
        datagrams.get(2)[100] ^= 1;
        assertEquals(FileReceiver.Status.MISMATCH, receive(datagrams).status());
    }

    @Test
    void aWildOffsetDoesNotStretchTheFile() throws IOException {
        assertEquals(0, receive(List.of(new byte[] {1, -1, -1, -1, -1, 0, 42})).receivedBytes());
        assertEquals(0, Files.size(folder.resolve("out")));
    }
}
