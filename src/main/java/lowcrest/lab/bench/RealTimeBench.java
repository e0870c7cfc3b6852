package lowcrest.lab.bench;

import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.dsp.meter.Ranked;
import lowcrest.modem.ReceivedFrame;
import lowcrest.radio.SampleListener;
import lowcrest.station.ReceiveNode;
import lowcrest.station.Threading;
import lowcrest.station.warmup.WarmUp;
import lowcrest.waveform.Profile;

/** A receiving node on the wall clock, at its profile's rate. Samples come as a HackRF's do, a large buffer at a time. */
public final class RealTimeBench {
    /**
     * Shares are of one core, and count every thread of the process.
     *
     * @param latencyS from a frame's last sample entering the ring to its bytes leaving, at the 99th percentile
     * @param allocation bytes for each 1000 samples
     * @param searchShare with only noise on the air
     * @param idleShare with the radio stopped
     */
    public record Result(
            int frames,
            long lostSamples,
            double latencyS,
            double medianLatencyS,
            double bufferS,
            double allocation,
            double busyShare,
            double searchShare,
            double idleShare) {}

    private static final int BUFFER_SAMPLES = 1 << 17;
    private static final int NOISE_RUNS = 256;

    /** The noise is heard in so many parts. The cheapest counts, since the JIT compiler may be at work in the first. */
    private static final int NOISE_PARTS = 4;

    private static final double NOISE_DBFS = -30;

    private final Profile profile;
    private final Threading threading;
    private final int partBuffers;
    private final long[] enteredNs;
    private final long[] latenciesNs;
    private final AllocationMeter allocation = new AllocationMeter();
    private long position;
    private int frames;
    private double busyShare;
    private double searchShare;
    private double idleShare;

    /** It hears frames for twice {@code partS}, of which the second half counts; noise for as long; and nothing for one part. */
    RealTimeBench(Profile profile, Threading threading, double partS) {
        this.profile = profile;
        this.threading = threading;
        partBuffers = (int) Math.max(2, profile.samples(partS) / BUFFER_SAMPLES);
        enteredNs = new long[4 * partBuffers * (BUFFER_SAMPLES / EightBitLoop.RUN)];
        latenciesNs = new long[enteredNs.length];
    }

    Result run(EightBitLoop signal, long seed) {
        EightBitLoop noise = noise(seed);
        Consumer<SampleListener> reception = listener -> {
            stream(signal, partBuffers, listener);
            allocation.start();
            busyShare = stream(signal, partBuffers, listener);
            allocation.stop();
            searchShare = Double.POSITIVE_INFINITY;
            for (int part = 0; part < NOISE_PARTS; part++) {
                searchShare = Math.min(searchShare, stream(noise, partBuffers / 2, listener));
            }
            idleShare = share(() -> sleepUntil(System.nanoTime() + profile.nanos(partSamples())));
        };
        MemoryRadio radio = new MemoryRadio(/* isRealTime= */ true, reception);
        try (ReceiveNode node = radio.receiver(profile, this::heard, threading)) {
            WarmUp.collectGarbage();
            node.start();
            node.awaitEnd();
            Ranked latenciesS = new Ranked(Arrays.stream(latenciesNs, 0, frames).mapToDouble(ns -> (double) ns / 1e9));
            return new Result(
                    frames,
                    node.counters().lostSamples(),
                    latenciesS.quantile(0.99),
                    latenciesS.quantile(0.5),
                    BUFFER_SAMPLES / profile.sampleRateHz(),
                    allocation.perThousand((double) partSamples()),
                    busyShare,
                    searchShare,
                    idleShare);
        }
    }

    private long partSamples() {
        return (long) partBuffers * BUFFER_SAMPLES;
    }

    /** Plays so many buffers, and returns the share of a core that the process took. */
    private double stream(EightBitLoop capture, int buffers, SampleListener listener) {
        return share(() -> {
            long startNs = System.nanoTime();
            for (long buffer = 1; buffer <= buffers; buffer++) {
                sleepUntil(startNs + profile.nanos(buffer * BUFFER_SAMPLES));
                for (int done = 0; done < BUFFER_SAMPLES; done += EightBitLoop.RUN, position += EightBitLoop.RUN) {
                    enteredNs[(int) (position / EightBitLoop.RUN)] = System.nanoTime();
                    capture.play(position, EightBitLoop.RUN, listener);
                }
            }
        });
    }

    private void heard(ReceivedFrame frame) {
        long last = frame.endSample - 1;
        if (frame.status == ReceivedFrame.Status.GOOD && last / partSamples() == 1 && frames < latenciesNs.length) {
            latenciesNs[frames++] = System.nanoTime() - enteredNs[(int) (last / EightBitLoop.RUN)];
        }
    }

    private static double share(Runnable work) {
        long startNs = System.nanoTime();
        long cpuNs = CpuRate.nowNs();
        work.run();
        return (double) (CpuRate.nowNs() - cpuNs) / (double) (System.nanoTime() - startNs);
    }

    private static void sleepUntil(long dueNs) {
        for (long left = dueNs - System.nanoTime(); left > 0; left = dueNs - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }

    private static EightBitLoop noise(long seed) {
        EightBitLoop capture = new EightBitLoop();
        GaussianNoise noise = new GaussianNoise(Seeds.derive(seed, "noise"));
        Samples run = new Samples(EightBitLoop.RUN);
        for (int n = 0; n < NOISE_RUNS; n++) {
            run.clear(0, EightBitLoop.RUN);
            noise.add(run, 0, EightBitLoop.RUN, Decibels.toPower(NOISE_DBFS));
            capture.add(run, EightBitLoop.RUN);
        }
        return capture;
    }
}
