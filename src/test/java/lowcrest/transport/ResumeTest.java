package lowcrest.transport;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import lowcrest.Fixtures;
import lowcrest.link.DatagramSource;
import lowcrest.link.SessionSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResumeTest {
    private static final byte[] FILE = "abcdefgh".getBytes(StandardCharsets.US_ASCII);

    @TempDir
    Path folder;

    private final byte[] buffer = new byte[DatagramSource.MAX_BYTES];

    private static FileReceiver receiver(MemoryFile data, MemoryFile state) throws IOException {
        return new FileReceiver(new Assembly(data, new Journal(state)), () -> {});
    }

    /** A session on a perfect link, in which only some datagrams are passed on. Returns the file's bytes that were sent. */
    private long session(FileSender from, FileReceiver to, IntPredicate passes) {
        byte[] note = new byte[513];
        from.restart();
        while (from.stage() == SessionSource.Stage.ASKING) {
            assertTrue(to.takesCall(buffer, 0, from.ask(buffer, 0)));
            from.hear(note, to.describe(note, note.length));
        }
        long bytes = 0;
        for (int n = 0, length = from.next(buffer, 0); length > 0; n++, length = from.next(buffer, 0)) {
            bytes += buffer[0] == FileFormat.PIECE ? length - FileFormat.HEAD : 0;
            if (passes.test(n)) {
                to.accept(n, buffer, 0, length);
            }
        }
        from.hear(note, to.describe(note, note.length));
        return bytes;
    }

    private static FileSender sender(byte[] file, int frameBytes) throws IOException {
        return new FileSender(new MemoryFile(file), frameBytes, 1);
    }

    @Test
    void theMessagesAndTheStateAreVersionOne() throws IOException {
        FileSender sender = sender(FILE, 0);
        assertArrayEquals(TransferGolden.of("call"), Arrays.copyOf(buffer, sender.ask(buffer, 0)));
        assertArrayEquals(TransferGolden.of("piece"), Arrays.copyOf(buffer, sender.next(buffer, 0)));
        assertArrayEquals(TransferGolden.of("end"), Arrays.copyOf(buffer, sender.next(buffer, 0)));
        MemoryFile state = new MemoryFile();
        FileReceiver receiver = receiver(new MemoryFile(), state);
        receiver.takesCall(TransferGolden.of("call"), 0, 38);
        receiver.accept(0, new byte[] {1, 0, 0, 0, 0, 0, 'a', 'b', 'c'}, 0, 9);
        receiver.accept(1, new byte[] {1, 0, 0, 0, 0, 5, 'f', 'g'}, 0, 8);
        receiver.accept(2, TransferGolden.of("end"), 0, 38);
        assertArrayEquals(TransferGolden.of("state"), state.contents());
        receiver.takesCall(TransferGolden.of("call"), 0, 38);
        assertArrayEquals(TransferGolden.of("note"), Arrays.copyOf(buffer, receiver.describe(buffer, 513)));
    }

    @Test
    void eitherFileMayBeCutOrDamagedAtAnyByte() throws IOException {
        byte[] data = "abc..fg".getBytes(StandardCharsets.US_ASCII);
        byte[] state = TransferGolden.of("state");
        for (int n = 0; n <= state.length; n++) {
            assertEquals(n == state.length ? 3 : n >= state.length - 11 ? 5 : 8, finish(data, Arrays.copyOf(state, n)));
        }
        for (int n = 0; n <= data.length; n++) {
            assertEquals(n == 7 ? 3 : n >= 3 ? 5 : 8, finish(Arrays.copyOf(data, n), state));
        }
        for (int n = 9; n < state.length; n++) {
            byte[] damaged = state.clone();
            damaged[n] ^= 1;
            finish(data, damaged);
        }
        assertEquals(6, finish("aXc..fg".getBytes(StandardCharsets.US_ASCII), state));
    }

    private long finish(byte[] data, byte[] state) throws IOException {
        MemoryFile file = new MemoryFile(data);
        FileSender sender = sender(FILE, 0);
        long sent = session(sender, receiver(file, new MemoryFile(state)), n -> true);
        assertEquals(SessionSource.Stage.CONFIRMED, sender.stage());
        assertArrayEquals(FILE, file.contents());
        return sent;
    }

    @Test
    void onlyTheGapsAreSentHoweverManyThereAre() throws IOException {
        byte[] file = Fixtures.bytes(200_000, 1);
        Path out = folder.resolve("o".repeat(250));
        long kept;
        try (PartialFile first = new PartialFile(out, false)) {
            session(sender(file, 200), first.receiver(), n -> n % 3 != 0);
            first.receiver().flush();
            kept = first.keptBytes();
            assertThrows(IllegalArgumentException.class, () -> new PartialFile(out, false));
        }
        assertFalse(Files.exists(out));
        try (PartialFile second = new PartialFile(out, false)) {
            FileSender sender = sender(file, 0);
            assertEquals(file.length - kept, session(sender, second.receiver(), n -> true));
            assertEquals(
                    List.of(kept, kept),
                    List.of(sender.resumedBytes(), second.receiver().resumedBytes()));
        }
        assertArrayEquals(file, Files.readAllBytes(out));
        assertEquals(1, folder.toFile().list().length);
    }

    @Test
    void anotherFileStartsAfreshAndALaterVersionIsRefused() throws IOException {
        byte[] state = TransferGolden.of("state");
        FileReceiver receiver = receiver(new MemoryFile(FILE), new MemoryFile(state));
        assertEquals(8, session(sender(new byte[8], 0), receiver, n -> true));
        assertEquals(List.of(0L, 5L), List.of(receiver.resumedBytes(), receiver.droppedBytes()));
        state[8] = 2;
        assertThrows(IllegalArgumentException.class, () -> receiver(new MemoryFile(), new MemoryFile(state)));
    }

    @Test
    void onlyWhatIsSurelyAnotherFileDisplacesAPartialOne() throws IOException {
        FileReceiver receiver = receiver(new MemoryFile(FILE), new MemoryFile(TransferGolden.of("state")));
        assertFalse(receiver.takesUncalled(77, /* ofContents= */ false));
        assertEquals(5, receiver.keptBytes());
        assertTrue(receiver.takesUncalled(77, /* ofContents= */ true));
        assertEquals(5, receiver.droppedBytes());
    }

    @Test
    void aReceiverThatStartsAfreshTrustsNothingOfAnEarlierRun() throws IOException {
        FileReceiver receiver = receiver(new MemoryFile(FILE), new MemoryFile(TransferGolden.of("state")));
        receiver.startAfresh();
        assertEquals(8, session(sender(FILE, 0), receiver, n -> true));
        assertEquals(FileReceiver.Status.DELIVERED, receiver.status());
    }

    @Test
    void aCallAndAnEndMayGrow() throws IOException {
        FileReceiver receiver = receiver(new MemoryFile(), new MemoryFile());
        assertTrue(receiver.takesCall(Arrays.copyOf(TransferGolden.of("call"), 50), 0, 50));
        receiver.accept(0, TransferGolden.of("piece"), 0, TransferGolden.of("piece").length);
        receiver.accept(1, Arrays.copyOf(TransferGolden.of("end"), 50), 0, 50);
        assertEquals(FileReceiver.Status.DELIVERED, receiver.status());
    }

    @Test
    void aFileThatOnlyHasAPartialOnesNameIsKept() throws IOException {
        Path other = Files.write(folder.resolve("out.lowcrest.part"), FILE);
        assertThrows(IllegalArgumentException.class, () -> new PartialFile(folder.resolve("out"), false));
        assertArrayEquals(FILE, Files.readAllBytes(other));
    }

    @Test
    void aFullDiskIsToldToTheSender() throws IOException {
        MemoryFile data = new MemoryFile();
        data.bytesLeft = 5000;
        FileReceiver receiver = receiver(data, new MemoryFile());
        FileSender sender = sender(Fixtures.bytes(9000, 1), 0);
        session(sender, receiver, n -> true);
        assertEquals(SessionSource.Stage.REFUSED, sender.stage());
        assertEquals(Optional.of(FileReceiver.Status.UNSTORABLE), sender.verdict());
        assertEquals(4 * FileSender.PIECE_BYTES, receiver.keptBytes());
    }
}
