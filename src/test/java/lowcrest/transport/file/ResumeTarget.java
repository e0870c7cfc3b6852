package lowcrest.transport.file;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import lowcrest.Fixtures;
import lowcrest.coding.bits.BigEndian;
import lowcrest.coding.bits.Crc32;
import lowcrest.fuzz.FuzzTarget;
import lowcrest.link.DatagramSource;

/** The state that a stopped receiver left, perhaps with its CRCs put right. The transfer is then taken up, and sent whole. */
public final class ResumeTarget implements FuzzTarget {
    private static final int END_AT = 44;
    private static final int RUNS_AT = END_AT + 41;
    private static final int RUN_BYTES = 11;

    private final byte[] contents = Fixtures.bytes(200, 1);
    private final List<byte[]> datagrams = new ArrayList<>();
    private final Path scratch;

    public ResumeTarget(Path scratch) {
        this.scratch = scratch;
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        Files.deleteIfExists(scratch.resolve("out.lowcrest.state"));
        receive(2);
        byte[] state = Files.readAllBytes(scratch.resolve("out.lowcrest.state"));
        return List.of(FuzzTarget.input(0, state), FuzzTarget.input(1, state));
    }

    @Override
    public String words() {
        return "lowcrest\1 \0\0\0\0\0 \377\377\377\377\377 \0\0\0\0\310 \0\0\0\0\0\0\310CRC.";
    }

    @Override
    public boolean read(byte[] input) throws IOException {
        byte[] state = FuzzTarget.contents(input);
        if (FuzzTarget.choice(input, 2) == 1) {
            seal(state, 0, END_AT, new CRC32());
            seal(state, END_AT, RUNS_AT, new CRC32());
            for (int at = RUNS_AT; at + RUN_BYTES <= state.length; at += RUN_BYTES) {
                long start = Math.min(contents.length, FileFormat.position(state, at));
                CRC32 crc = new CRC32();
                crc.update(contents, (int) start, (int)
                        Math.min(contents.length - start, BigEndian.read(state, at + 5, 2)));
                seal(state, at, at + RUN_BYTES, crc);
            }
        }
        Files.write(scratch.resolve("out.lowcrest.state"), state);
        Files.write(scratch.resolve("out.lowcrest.part"), contents);
        boolean delivered = receive(1);
        FuzzTarget.check(
                !delivered || Arrays.equals(contents, Files.readAllBytes(scratch.resolve("out"))), "the right file");
        return delivered;
    }

    /** The call, and one datagram in so many. */
    private boolean receive(int step) throws IOException {
        if (datagrams.isEmpty()) {
            cut();
        }
        try (PartialFile file = new PartialFile(scratch.resolve("out"), /* replaces= */ true)) {
            FileReceiver receiver = file.receiver();
            receiver.takesCall(datagrams.get(0), 0, datagrams.get(0).length);
            receiver.describe(new byte[64], 64);
            for (int n = 1; n < datagrams.size(); n += step) {
                receiver.accept(n, datagrams.get(n), 0, datagrams.get(n).length);
            }
            receiver.flush();
            return receiver.status() == FileReceiver.Status.DELIVERED;
        }
    }

    private void cut() throws IOException {
        try (FileChannel source = FileChannel.open(Files.write(scratch.resolve("in"), contents))) {
            FileSender sender = new FileSender(source, 70, 1, 0);
            byte[] buffer = new byte[DatagramSource.MAX_BYTES];
            for (int length = sender.ask(buffer, 0); length > 0; length = sender.next(buffer, 0)) {
                datagrams.add(Arrays.copyOf(buffer, length));
            }
        }
    }

    private static void seal(byte[] state, int from, int to, CRC32 crc) {
        if (to <= state.length) {
            crc.update(state, from, to - from - Crc32.BYTES);
            BigEndian.write(state, to - Crc32.BYTES, Crc32.BYTES, crc.getValue());
        }
    }
}
