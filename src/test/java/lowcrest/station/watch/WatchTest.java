package lowcrest.station.watch;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.channel.Air;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.PowerTally;
import lowcrest.dsp.meter.Signals;
import lowcrest.modem.FrameDetail;
import lowcrest.modem.Mode;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.WaveformKind;
import lowcrest.station.SampleRing;
import lowcrest.station.Threading;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.station.ring.RingGauge;
import lowcrest.station.ring.Waiting;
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
        tap.stream.take((excerpt, ns) -> {
            tap.hear(Fixtures.tone(8192, 0, 0), 8192, false); // a stage goes on while the reader is at work
            powers.add(Signals.meanPower(excerpt.samples));
        });
        tap.stream.take((excerpt, ns) -> powers.add(Double.NaN));
        assertEquals(List.of(0.25), powers);
        assertEquals(8192, tap.clippedSamples());
        assertEquals(11 * 8192, tap.samples());
    }

    /** The runs are shorter than a vector, whose kernels allocate until they are compiled. */
    @Test
    void showingAllocatesNothing() {
        SendTap sender = new SendTap(PROFILE);
        ReceiveTap receiver = new ReceiveTap(PROFILE);
        ReceivedFrame heard = new ReceivedFrame(PROFILE);
        heard.mode = Mode.of(WaveformKind.AWPM, Modulation.QPSK, Code.NONE);
        heard.status = ReceivedFrame.Status.GOOD;
        heard.header.payloadBytes = 1;
        FrameDetail detail = new FrameDetail(PROFILE);
        detail.demodulated = true;
        Samples run = Fixtures.noise(3, 1);
        int[] taken = {0};
        ObjLongConsumer<FrameCopy> reader = (copy, ns) -> taken[0]++;
        ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        long before = 0;
        for (int n = 0; n < 2000; n++) {
            before = n == 1000 ? threads.getCurrentThreadAllocatedBytes() : before;
            sender.fedBack(heard.channel);
            receiver.hear(run, 3, false);
            receiver.show(heard, detail);
            receiver.count(heard);
            receiver.frame.take(reader);
        }
        assertEquals(0, (double) (threads.getCurrentThreadAllocatedBytes() - before), 1000);
        assertEquals(2000, taken[0]);
    }

    @Test
    void changedAirHasTheNewNoiseAndKeepsItsClock() {
        AirSettings quiet =
                new AirSettings(ChannelModel.AWGN, 0, 30, AirSettings.Reference.FRAME, 40, 0, Impairments.NONE);
        Air air = new Air(quiet, PROFILE.sampleRateHz(), PROFILE.oversample(), 1);
        PowerTally before = new PowerTally();
        PowerTally after = new PowerTally();
        Correlator sums = new Correlator();
        air.idle(50_000, (x, count) -> before.add(count, sums.energy(x, 0, count), 0));
        air.change(new Air(quiet.withSnrDb(20), PROFILE.sampleRateHz(), PROFILE.oversample(), 1));
        air.idle(50_000, (x, count) -> after.add(count, sums.energy(x, 0, count), 0));
        // The receiver sets its gain for signal and noise together, and the noise fills four bandwidths.
        assertEquals(10 + Decibels.ofPower(1.004 / 1.04), after.powerDbfs() - before.powerDbfs(), 0.1);
        assertEquals(air.receiverPosition(100_000), before.samples() + after.samples());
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
            ring.start();
            RingGauge gauge = watch.rings().get(0);
            Samples run = new Samples(100);
            IntStream.range(0, gauge.ring().slots() + 5).forEach(n -> ring.samples(run, 100));
            offered.countDown();
            ring.ended(null);
            ring.awaitEnd();
            assertEquals(500, gauge.lostSamples());
            assertEquals(gauge.ring().slots(), gauge.ring().takeMostFilled());
            assertEquals(0, gauge.ring().takeMostFilled());
        }
    }
}
