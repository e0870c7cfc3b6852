package lowcrest.transport.file;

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
import java.util.stream.Stream;
import lowcrest.Fixtures;
import lowcrest.fault.BadInput;
import lowcrest.link.DatagramSource;
import lowcrest.link.arq.SessionSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResumeTest {
    private static final byte[] FILE = "abcdefgh".getBytes(StandardCharsets.US_ASCII);

    @TempDir
    Path folder;

    private final byte[] buffer = new byte[DatagramSource.MAX_BYTES];

    private static FileReceiver receiver(MemoryFile data, MemoryFile state) throws IOException {
        return new FileReceiver(new MemoryStore(data, state));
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
        return new FileSender(new MemoryFile(file), frameBytes, 1, 0);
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
            assertThrows(BadInput.class, () -> new PartialFile(out, false));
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

    /** Leaves what the release would of "abcdefgh": five of its bytes, and the golden state. */
    private Path storedByTheRelease() throws IOException {
        Files.writeString(folder.resolve("out.lowcrest.part"), "abc..fg");
        Files.write(folder.resolve("out.lowcrest.state"), TransferGolden.of("state"));
        return folder.resolve("out");
    }

    private List<String> names() {
        return Stream.of(folder.toFile().list()).sorted().toList();
    }

    /** One run of a receiver. Returns the file's bytes that were sent. */
    private long run(Path out, byte[] file, IntPredicate passes) throws IOException {
        try (PartialFile partial = new PartialFile(out, true)) {
            long sent = session(sender(file, 0), partial.receiver(), passes);
            partial.receiver().flush();
            return sent;
        }
    }

    @Test
    void aLaterVersionIsRefusedAndKept() throws IOException {
        Path out = storedByTheRelease();
        byte[] state = TransferGolden.of("state");
        state[8] = 2;
        Files.write(folder.resolve("out.lowcrest.state"), state);
        assertTrue(assertThrows(BadInput.class, () -> new PartialFile(out, true))
                .getMessage()
                .contains("version 2"));
        assertEquals(List.of("out.lowcrest.part", "out.lowcrest.state"), names());
    }

    @Test
    void whatTheReleaseStoredOutlastsAnotherFileAndResumes() throws IOException {
        Path out = storedByTheRelease();
        assertEquals(8, run(out, new byte[8], n -> true));
        assertArrayEquals(new byte[8], Files.readAllBytes(out));
        assertEquals(List.of("out", "out.lowcrest.part", "out.lowcrest.state"), names());
        assertEquals(3, run(out, FILE, n -> true));
        assertArrayEquals(FILE, Files.readAllBytes(out));
        assertEquals(List.of("out"), names());
    }

    @ParameterizedTest
    @CsvSource({"3, 0 1 2", "3, 2 1 0", "235, 1 0 2", "255, 0 2 1"})
    void filesThatInterruptEachOtherAllResume(int nameLength, String order) throws IOException {
        Path out = folder.resolve("o".repeat(nameLength));
        int piece = FileSender.PIECE_BYTES;
        for (int round = 0; round < 2; round++) {
            for (int seed = 0; seed < 3; seed++) {
                assertEquals((5L - round) * piece, run(out, Fixtures.bytes(5 * piece, seed), n -> n == 1));
            }
        }
        assertEquals(6, names().size());
        for (String seed : order.split(" ", -1)) {
            byte[] file = Fixtures.bytes(5 * piece, Integer.parseInt(seed));
            assertEquals(3L * piece, run(out, file, n -> true));
            assertArrayEquals(file, Files.readAllBytes(out));
        }
        assertEquals(1, names().size());
    }

    @Test
    void aNumberedPartIsLockedTooAndItsStateGoesOnceItsBytesAreDeleted() throws IOException {
        Path out = storedByTheRelease();
        run(out, Fixtures.bytes(5000, 1), n -> n == 0);
        run(out, FILE, n -> true);
        assertEquals(List.of("out", "out.lowcrest.1.part", "out.lowcrest.1.state"), names());
        try (PartialFile first = new PartialFile(out, true)) {
            assertEquals(FileSender.PIECE_BYTES, first.keptBytes());
            assertThrows(BadInput.class, () -> new PartialFile(out, true));
        }
        Files.delete(folder.resolve("out.lowcrest.1.part"));
        Files.writeString(folder.resolve("out.lowcrest.2.state"), "not ours");
        new PartialFile(out, true).close();
        assertEquals(List.of("out", "out.lowcrest.2.state"), names());
    }

    @Test
    void aOneWayFileIsTakenBesideAPartialOneButANamelessReplayIsNot() throws IOException {
        try (PartialFile partial = new PartialFile(storedByTheRelease(), false)) {
            assertFalse(partial.receiver().takesUncalled(77, /* ofContents= */ false));
            assertEquals(5, partial.keptBytes());
            assertTrue(partial.receiver().takesUncalled(77, /* ofContents= */ true));
            assertEquals(List.of(folder.resolve("out.lowcrest.part")), partial.others());
        }
        assertEquals("abc..fg", Files.readString(folder.resolve("out.lowcrest.part")));
        assertEquals(2, names().size());
    }

    @Test
    void aReceiverThatStartsAfreshNeitherTrustsNorDeletesAnEarlierRunsBytes() throws IOException {
        Path out = storedByTheRelease();
        try (PartialFile partial = new PartialFile(out, false)) {
            partial.startAfresh();
            assertEquals(8, session(sender(FILE, 0), partial.receiver(), n -> true));
        }
        assertArrayEquals(FILE, Files.readAllBytes(out));
        assertEquals("abc..fg", Files.readString(folder.resolve("out.lowcrest.part")));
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
        assertThrows(BadInput.class, () -> new PartialFile(folder.resolve("out"), false));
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
        assertEquals(4 * FileSender.PIECE_BYTES, receiver.receivedBytes());
    }
}
