package lowcrest.lab.bench;

import lowcrest.fault.BadInput;
import lowcrest.link.DatagramSource;
import lowcrest.link.FeedbackSink;
import lowcrest.link.LinkReceiver;
import lowcrest.radio.Radio;
import lowcrest.station.ReceiveNode;
import lowcrest.station.Threading;
import lowcrest.station.TransmitNode;
import lowcrest.station.ring.Breaker;
import lowcrest.waveform.Profile;

/** The two nodes of a {@link NodeBench} against the wall clock, so that whatever runs beside them counts. Setting one up is not timed. */
public final class WallBench {
    private final NodeBench bench;
    private final long seed;

    public WallBench(NodeBench bench, long seed) {
        if (bench.isLoaded()) {
            throw new BadInput("the page is measured on a waveform that does not load");
        }
        this.bench = bench;
        this.seed = seed;
    }

    /** Samples a second, in a run of about this length. {@code starting} runs as the clock starts. */
    public double transmit(Threading threading, double runS, Runnable starting) {
        TransmitNode node = new TransmitNode(bench.settings, bench.drive, frame -> {});
        DatagramSource endless = bench.source(Integer.MAX_VALUE);
        Radio radio = MemoryRadio.replaying(bench.capture(), 0);
        Stopwatch watch = new Stopwatch(runS, starting);
        DatagramSource timed = new DatagramSource() {
            @Override
            public int next(byte[] buffer, int at) {
                return ended() ? 0 : endless.next(buffer, at);
            }

            @Override
            public boolean ended() {
                return watch.isOver();
            }
        };
        return watch.perS(node.run(timed, null, radio, threading, new Breaker()).samples());
    }

    /** As {@link #transmit}. */
    public double receive(Threading threading, double runS, Runnable starting) {
        Profile profile = bench.settings.profile();
        LoopedSamples capture = bench.capture();
        Stopwatch watch = new Stopwatch(runS, starting);
        Radio radio = new MemoryRadio(
                /* live= */ false, listener -> {
                    long position = 0;
                    while (!watch.isOver() && capture.play(position, LoopedSamples.RUN, listener)) {
                        position += LoopedSamples.RUN;
                    }
                });
        LinkReceiver link = new LinkReceiver(profile, (number, data, at, length) -> {}, FeedbackSink.NONE);
        try (ReceiveNode node =
                new ReceiveNode(profile, link, radio, (block, length) -> {}, frame -> {}, threading, new Breaker())) {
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

    /** It starts when it is first asked. */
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
