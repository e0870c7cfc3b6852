package lowcrest.pipeline;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Signals;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;

class WatchTest {
    private static final Profile PROFILE = Profile.DEFAULT;

    @Test
    void anExcerptIsUnbrokenAndStaysAsItIsUntilItIsTaken() {
        ReceiveTap tap = new ReceiveTap(PROFILE);
        tap.hear(Fixtures.tone(8192, 0, 1), 8192, false);
        for (int block = 0; block < 9; block++) {
            tap.hear(Fixtures.tone(8192, 0, block < 4 ? 0.5 : 0.25), 8192, /* afterGap= */ block == 0);
        }
        List<Double> powers = new ArrayList<>();
        tap.stream.take(excerpt -> {
            tap.hear(Fixtures.tone(8192, 0, 0), 8192, false); // a stage goes on while the reader is at work
            powers.add(Signals.meanPower(excerpt.samples));
        });
        tap.stream.take(excerpt -> powers.add(Double.NaN));
        assertEquals(List.of(0.25), powers);
        assertEquals(8192, tap.clippedSamples());
        assertEquals(11 * 8192, tap.samples());
    }

    @Test
    void aReaderNeverSeesHalfOfAnUpdate() throws InterruptedException {
        Sums sums = new Sums(2000);
        Thread writer = new Thread(() -> {
            for (int n = 0; n < 2_000_000; n++) {
                sums.begin();
                sums.add(0, 1);
                sums.add(1999, 1);
                sums.end();
            }
        });
        writer.start();
        do {
            double[] seen = sums.read();
            assertEquals(seen[0], seen[1999]);
        } while (writer.isAlive());
        writer.join();
    }

    @Test
    void aRadiosLossesAndItsFullRingAreShown() {
        Watch watch = Watch.of(PROFILE, false, true);
        CountDownLatch offered = new CountDownLatch(1);
        try (SampleRing ring = new SampleRing(
                true,
                PROFILE.sampleRateHz(),
                block -> assertDoesNotThrow(() -> offered.await()),
                new ReceiveCounters(),
                Threading.of(Waiting.BLOCKING).watchedBy(watch),
                new Breaker())) {
            RingGauge gauge = watch.rings().get(0);
            Samples run = new Samples(100);
            IntStream.range(0, gauge.slots() + 5).forEach(n -> ring.samples(run, 100));
            offered.countDown();
            ring.ended(null);
            ring.awaitEnd();
            assertEquals(500, gauge.lostSamples());
            assertEquals(gauge.slots(), gauge.takeMostFilled());
            assertEquals(0, gauge.takeMostFilled());
        }
    }
}
