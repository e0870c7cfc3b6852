package lowcrest.transport.file;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import lowcrest.Fixtures;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.link.DatagramSource;
import lowcrest.link.LinkReceiver;
import lowcrest.link.LinkSender;
import lowcrest.link.LinkSettings;
import lowcrest.link.Step;
import lowcrest.link.Wire;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that arrive in very many parts, or from far along. */
class GapsTest {
    private static final Profile PROFILE = Profile.DEFAULT;

    private final byte[] datagram = new byte[DatagramSource.MAX_BYTES];

    private void give(FileReceiver to, int number, long position, byte value) {
        datagram[0] = FileFormat.PIECE;
        FileFormat.putPosition(datagram, 1, position);
        datagram[FileFormat.HEAD] = value;
        to.accept(number, datagram, 0, FileFormat.HEAD + 1);
    }

    /** A session whose first frame of data is lost, so that the frames after it would each begin a new part. */
    private static Step sendLosingTheStart(FileSender from, FileReceiver to) {
        ModeChoices choices = ModeChoices.of(
                WaveformKind.OFDM.with(WaveformSettings.DEFAULTS), List.of(Modulation.QAM16), List.of(Code.LDPC_1_2));
        ArrayDeque<byte[]> reports = new ArrayDeque<>();
        long[] unheardUntil = {-1};
        LinkSender sender =
                new LinkSender(new LinkSettings(PROFILE, 9, choices, 0, 16, 30), Wire.DRIVES, from, (now, message) -> {
                    byte[] report = reports.isEmpty() || now < unheardUntil[0] ? new byte[0] : reports.remove();
                    System.arraycopy(report, 0, message, 0, report.length);
                    return report.length;
                });
        LinkReceiver receiver =
                new LinkReceiver(PROFILE, to, (now, message, length) -> reports.add(Arrays.copyOf(message, length)));
        OutgoingFrame out = new OutgoingFrame(PROFILE);
        ReceivedFrame in = new ReceivedFrame(PROFILE);
        Arrays.fill(in.channel.gain, 100);
        Arrays.fill(in.channel.noise, 1);
        in.status = ReceivedFrame.Status.GOOD;
        for (long now = 0; ; ) {
            Step step = sender.next(now, out);
            if (step != Step.SEND && step != Step.WAIT) {
                return step;
            }
            now += step == Step.SEND ? out.sampleCount() : PROFILE.samples(0.01);
            if (step == Step.SEND && from.bytes() > 0 && unheardUntil[0] < 0) {
                unheardUntil[0] = now + PROFILE.samples(0.05);
            } else if (step == Step.SEND) {
                in.header.unpack(out.header.packed());
                in.endSample = now;
                System.arraycopy(out.payload, 0, in.payload, 0, out.header.payloadBytes);
                receiver.accept(in, now);
            }
        }
    }

    /** The second count is the limit. */
    @ParameterizedTest
    @ValueSource(ints = {1 << 16, 1 << 20})
    @Tag("slow")
    void aTransferCompletesHoweverManyGapsItResumesWith(int parts) throws IOException {
        int start = 100_000;
        byte[] file = Fixtures.bytes(start + 2 * parts, 1);
        MemoryFile copy = new MemoryFile();
        FileSender sender = new FileSender(new MemoryFile(file), 0, 1, 0);
        FileReceiver receiver = new FileReceiver(copy, null);
        assertTrue(receiver.takesUncalled(sender.name(), /* ofContents= */ true));
        for (int at = start; at < file.length; at += 2) {
            give(receiver, 0, at, file[at]);
        }
        assertEquals(Step.FINISHED, sendLosingTheStart(sender, receiver));
        assertArrayEquals(file, copy.contents());
        assertEquals(0, receiver.duplicateBytes());
        assertEquals(parts == ByteRanges.MAX_RANGES, receiver.shortfall().contains("could not be kept"));
    }

    @Test
    void withNoFeedbackAPassWithManyGapsIsKeptWhole() {
        FileReceiver receiver = new FileReceiver(new MemoryFile(), null);
        for (int n = 0; n < 200_000; n++) {
            give(receiver, 2 * n, 2L * n, (byte) 1);
        }
        assertEquals(200_000, receiver.receivedBytes());
    }

    @Test
    void aReceiverThatJoinsGigabytesLateKeepsWhatItHears(@TempDir Path folder) throws IOException {
        try (FileChannel sparse = FileChannel.open(
                folder.resolve("out"),
                StandardOpenOption.CREATE_NEW,
                StandardOpenOption.SPARSE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE)) {
            FileReceiver receiver = new FileReceiver(sparse, null);
            give(receiver, 3_000_000, 3_000_000L * FileSender.PIECE_BYTES, (byte) 1);
            assertEquals(1, receiver.receivedBytes());
        }
    }

    @Test
    void rangesAgreeWithABitForEachByte() {
        SplittableRandom random = new SplittableRandom(1);
        ByteRanges ranges = new ByteRanges();
        BitSet bits = new BitSet();
        int size = 4_000_000;
        int parts = 0;
        for (int n = 0, at = 0; n < 1_000_000; n++) {
            at = random.nextInt(1000) == 0 ? random.nextInt(size) : Math.floorMod(at + random.nextInt(-10, 30), size);
            int end = at + random.nextInt(1, 6);
            assertTrue(ranges.add(at, end));
            bits.set(at, end);
            int probe = n % 2 == 0 ? Math.max(0, at + random.nextInt(-8, 8)) : random.nextInt(size);
            assertEquals(bits.nextClearBit(probe), ranges.gapFrom(probe));
            int held = bits.nextSetBit(probe);
            assertEquals(held < 0 ? Long.MAX_VALUE : held, ranges.heldFrom(probe));
        }
        for (int at = bits.nextSetBit(0); at >= 0; at = bits.nextSetBit(bits.nextClearBit(at))) {
            parts++;
        }
        assertTrue(parts > 1 << 18, "the arrays grew three times");
        assertEquals(bits.cardinality(), ranges.total());
    }

    @Test
    void atTheLimitOnlyWhatMakesNoNewGapIsTakenAndTheFilesStart() {
        ByteRanges ranges = new ByteRanges();
        for (long n = 1; n <= ByteRanges.MAX_RANGES; n++) {
            assertTrue(ranges.add(10 * n, 10 * n + 1));
        }
        assertFalse(ranges.add(15, 16));
        assertTrue(ranges.add(0, 1) && ranges.add(11, 12) && ranges.add(19, 20));
        assertEquals(ByteRanges.MAX_RANGES + 3, ranges.total());
    }
}
