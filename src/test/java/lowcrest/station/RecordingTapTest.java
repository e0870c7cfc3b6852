package lowcrest.station;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import lowcrest.link.FeedbackSink;
import lowcrest.link.LinkReceiver;
import lowcrest.radio.Radio;
import lowcrest.radio.SampleListener;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.RecordingWriter;
import lowcrest.recording.Target;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.station.ring.Waiting;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingTapTest {
    private static final class OverrunningRadio implements Radio {
        @Override
        public void transmit(Samples frame, int count) {}

        @Override
        public void idle(int count) {}

        @Override
        public void endTransmission() {}

        @Override
        public void startReceiving(SampleListener listener) {
            Samples run = Fixtures.noise(1000, 1);
            listener.samples(run, 1000);
            listener.overran(1);
            listener.gap();
            listener.samples(run, 500);
            listener.ended(null);
        }

        @Override
        public boolean isRealTime() {
            return true;
        }
    }

    private static final class NewFiles implements RecordingWriter.Opener {
        @Override
        public FileChannel create(Path file) throws IOException {
            return FileChannel.open(file, CREATE_NEW, WRITE);
        }

        @Override
        public WritableByteChannel standardOutput() {
            throw new UnsupportedOperationException();
        }
    }

    @Test
    void whatWaitsForASlowDiskIsWrittenBeforeARadiosFailureIsTold() {
        AtomicInteger written = new AtomicInteger();
        Breaker breaker = new Breaker();
        Consumer<SampleRing.Block> slow = block -> {
            LockSupport.parkNanos(2_000_000);
            written.addAndGet(block.count);
        };
        try (SampleRing ring =
                new SampleRing(true, 1e6, slow, new ReceiveCounters(), Threading.of(Waiting.BLOCKING), breaker)) {
            ring.start();
            ring.drainBeforeFailing();
            ring.samples(new Samples(200_000), 200_000);
            ring.ended(new IllegalStateException("unplugged"));
            assertThrows(IllegalStateException.class, breaker::check);
        }
        assertEquals(200_000, written.get());
    }

    @Test
    void aNodesRecordingStartsANewCaptureWhereSamplesWereLost(@TempDir Path folder) throws IOException {
        Profile profile = Profile.DEFAULT;
        RecordingWriter writer = new RecordingWriter(
                Target.of(folder.resolve("heard"), Optional.empty(), Datatype.CF32),
                Metadata.of(OptionalDouble.of(profile.sampleRateHz()), OptionalDouble.empty()),
                new NewFiles());
        LinkReceiver link = new LinkReceiver(profile, (number, data, at, length) -> {}, FeedbackSink.NONE);
        Station listener = new Station(profile, new OverrunningRadio(), Threading.of(Waiting.BLOCKING), new Breaker());
        try (ReceiveNode node = new ReceiveNode(listener, link, writer, frame -> {}, null)) {
            node.start();
            node.awaitEnd();
        }
        writer.finish();
        JsonNode captures = new ObjectMapper()
                .readTree(folder.resolve("heard.sigmf-meta").toFile())
                .get("captures");
        assertEquals(2, captures.size());
        assertEquals(1000, captures.get(1).get("core:sample_start").asInt());
        assertEquals("at least", captures.get(1).get("lowcrest:loss").asText());
    }
}
