package lowcrest.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import lowcrest.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class NodeTest {
    @TempDir
    Path folder;

    /** Two of these, crossed, are a cable. In real time each takes as long as its samples do, and silence is noise. */
    private static final class Cable implements Transceiver {
        final BlockingQueue<Iq> inbox = new ArrayBlockingQueue<>(64);
        final AtomicLong sent = new AtomicLong();
        final Random noise = new Random(1);
        final double rateHz;
        Cable far;
        volatile boolean keyed;
        volatile boolean unplugged;
        long heard;
        long startNs;

        Cable(double rateHz) {
            this.rateHz = rateHz;
        }

        static Cable pair(double rateHz) {
            Cable near = new Cable(rateHz);
            near.far = new Cable(rateHz);
            near.far.far = near;
            return near;
        }

        @Override
        public void transmit(Iq samples, int count) throws IOException {
            if (unplugged) {
                throw new IOException("unplugged");
            }
            keyed = true;
            sent.addAndGet(count);
            try {
                far.inbox.offer(samples.copy(0, count), 2, TimeUnit.SECONDS);
            } catch (InterruptedException e) {
                throw new InterruptedIOException();
            }
        }

        @Override
        public void endBurst() {
            while (isRealTime() && !far.inbox.isEmpty() && !far.unplugged) {
                LockSupport.parkNanos(1_000_000);
            }
            keyed = false;
        }

        @Override
        public void halt() {
            keyed = false;
        }

        @Override
        public int receive(Iq samples) {
            startNs = heard == 0 ? System.nanoTime() : startNs;
            Iq next = inbox.poll();
            if (next == null && !isRealTime()) {
                LockSupport.parkNanos(1_000_000);
                return unplugged ? -1 : 0;
            }
            next = next == null ? Iq.zeros(4096) : next;
            for (int n = 0; n < next.size(); n++) {
                samples.re()[n] = next.re()[n] + 0.01f * (noise.nextFloat() - 0.5f);
                samples.im()[n] = next.im()[n] + 0.01f * (noise.nextFloat() - 0.5f);
            }
            heard += next.size();
            if (isRealTime()) {
                LockSupport.parkNanos(startNs + (long) (1e9 * heard / rateHz) - System.nanoTime());
            }
            return next.size();
        }

        @Override
        public boolean isRealTime() {
            return rateHz > 0;
        }
    }

    private NodeResult transfer(Settings settings, Cable near) throws Exception {
        Path sent = Files.write(folder.resolve("sent"), Fixtures.bytes(60_000, 1));
        FutureTask<NodeResult> receiver = new FutureTask<>(() -> {
            try {
                return Node.of(settings, near.far).receive(folder.resolve("received"));
            } finally {
                near.far.unplugged = true;
            }
        });
        new Thread(receiver).start();
        NodeResult result = Node.of(settings, near).send(sent);
        near.far.unplugged = true;
        assertTrue(result.succeeded(), result.messages().toString());
        assertTrue(receiver.get().succeeded(), receiver.get().messages().toString());
        assertEquals(-1, Files.mismatch(sent, folder.resolve("received")));
        assertFalse(near.keyed || near.far.keyed);
        return result;
    }

    @Test
    void withNoFeedbackOnlyTheSenderTransmits() throws Exception {
        Cable near = Cable.pair(0);
        transfer(Settings.defaults(), near);
        assertEquals(0, near.far.sent.get());
    }

    @Test
    @Tag("wall-clock")
    void twoNodesTakeTurnsAndAdapt() throws Exception {
        Cable near = Cable.pair(1e6);
        String json = transfer(Settings.defaults().with("rate", "1M").with("feedback", "air"), near)
                .json();
        JsonNode result = new ObjectMapper().readTree(json);
        // At 4 samples a chip, that is over 4 bits a chip with the calls and headers, which only the densest modes
        // reach.
        assertTrue(
                result.get("acknowledged").asBoolean() && result.get("samples").asLong() < 8 * 60_000, json);
        assertTrue(near.far.sent.get() > 0);
    }

    @Test
    void aSenderWithFeedbackLearnsItsAmplifierAndAnyOtherIsRefused() throws Exception {
        Settings learning = Settings.defaults().amplifier("learn").waveform("ofdm");
        Cable near = Cable.pair(0);
        Path sent = Files.write(folder.resolve("sent"), Fixtures.bytes(200_000, 1));
        assertTrue(assertThrows(
                        IllegalArgumentException.class,
                        () -> Node.of(learning, near).send(sent))
                .getMessage()
                .contains("has no feedback"));
        assertEquals(0, near.sent.get());

        String address;
        try (DatagramSocket free = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            address = "udp://127.0.0.1:" + free.getLocalPort();
        }
        assertLearnt(transfer(learning.with("feedback", address), near).json());
        assertLearnt(SimulatedLink.send(Files.readAllBytes(sent), learning.with("true-pa", "rapp"))
                .json());
    }

    private static void assertLearnt(String json) throws IOException {
        assertTrue(new ObjectMapper().readTree(json).at("/learning/excerpts").asLong() > 0, json);
    }

    @Test
    void aRadioThatFailsIsHaltedAndItsFailureThrown() throws IOException {
        Cable near = Cable.pair(0);
        near.unplugged = true;
        near.keyed = true;
        Path sent = Files.write(folder.resolve("sent"), new byte[10]);
        assertEquals(
                "unplugged",
                assertThrows(
                                IOException.class,
                                () -> Node.of(Settings.defaults(), near).send(sent))
                        .getMessage());
        assertFalse(near.keyed);
    }

    @Test
    void aFileThatExistsIsNotReplaced() throws IOException {
        Path taken = Files.write(folder.resolve("taken"), new byte[10]);
        assertThrows(
                FileAlreadyExistsException.class,
                () -> Node.of(Settings.defaults(), Cable.pair(0)).receive(taken));
    }
}
