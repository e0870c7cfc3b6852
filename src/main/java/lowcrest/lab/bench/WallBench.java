package lowcrest.lab.bench;

import lowcrest.fault.BadInput;
import lowcrest.link.DatagramSource;
import lowcrest.station.ReceiveNode;
import lowcrest.station.Threading;
import lowcrest.station.TransmitNode;
import lowcrest.station.ring.Breaker;

/** The two nodes of a {@link NodeBench} against the wall clock, so that whatever runs beside them counts. Setting one up is not timed. */
public record WallBench(NodeBench bench, long seed) {
    public WallBench {
        if (bench.isLoaded()) {
            throw new BadInput("the page is measured on a waveform that does not load");
        }
    }

    /** Samples a second, in a run of about this length. {@code starting} runs as the clock starts. */
    public double transmit(Threading threading, double runS, Runnable starting) {
        TransmitNode node = new TransmitNode(bench.settings, bench.drive, frame -> {});
        Stopwatch watch = new Stopwatch(runS, starting);
        DatagramSource timed = bench.source(Integer.MAX_VALUE, watch::isOver);
        return watch.perS(node.run(timed, null, MemoryRadio.discarding(), threading, new Breaker())
                .samples());
    }

    /** Times the receiver as {@link #transmit} times the transmitter. */
    public double receive(Threading threading, double runS, Runnable starting) {
        Stopwatch watch = new Stopwatch(runS, starting);
        MemoryRadio radio = MemoryRadio.replaying(bench.capture(), Long.MAX_VALUE, watch::isOver);
        try (ReceiveNode node = radio.receiver(bench.settings.profile(), frame -> {}, threading)) {
            node.start();
            node.awaitEnd();
            return watch.perS(node.counters().samples());
        }
    }

    /** What the receiver loses of a stream that does not wait, at the profile's rate: frames for half of it, then noise. */
    public long lostSamples(Threading threading, double streamS) {
        return new RealTimeBench(bench.settings.profile(), threading, streamS / 4)
                .run(bench.capture(), seed)
                .lostSamples();
    }

    /** Times one run, from the first call of {@link #isOver}. */
    private static final class Stopwatch {
        private final double runS;
        private final Runnable starting;
        private boolean started;
        private long startNs;

        Stopwatch(double runS, Runnable starting) {
            this.runS = runS;
            this.starting = starting;
        }

        boolean isOver() {
            if (!started) {
                started = true;
                starting.run();
                startNs = System.nanoTime();
            }
            return (double) (System.nanoTime() - startNs) > runS * 1e9;
        }

        double perS(long samples) {
            return 1e9 * (double) samples / (double) (System.nanoTime() - startNs);
        }
    }
}
