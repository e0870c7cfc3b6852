package lowcrest.station;

import java.util.concurrent.locks.LockSupport;
import lowcrest.frame.FrameHeader;
import lowcrest.link.LinkSender;
import lowcrest.link.mac.Duplex;
import lowcrest.link.mac.TurnSettings;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceivedFrame;
import lowcrest.radio.Radio;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.station.warmup.WarmUp;
import lowcrest.transport.tunnel.Tunnel;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Runs one end of a tunnel on a real radio, on the wall clock, until it is stopped or its peer has been silent for too long. The
 * caller's thread frames and the receiver's delivers; they share the {@link Duplex} under a lock, which neither holds while it waits.
 */
public final class LiveTunnel {
    /**
     * A run.
     *
     * @param failure what ended it, unless that was {@link #stop} or the timeout
     */
    public record Result(
            TransmitNode.Result sent,
            ReceiveCounters heard,
            boolean timedOut,
            @Nullable RuntimeException failure,
            double durationS,
            long turns,
            long retries,
            long peers) {}

    /** How it stands with the far node. */
    public enum State {
        STARTING,
        CALLING,
        CONNECTED
    }

    /** A failure in another thread wakes nobody. */
    private static final long LONGEST_NAP_NS = 50_000_000;

    private final TransmitNode node;
    private final Profile profile;
    private final Radio radio;
    private final Tunnel tunnel;
    private final Threading threading;
    private final Breaker breaker = new Breaker();
    private final Object lock = new Object();
    private volatile @Nullable Thread runner;
    private volatile State state = State.STARTING;
    private volatile long peers;
    private volatile int refusedVersion;
    private volatile boolean stopped;
    /** Whether a datagram's arrival could start a turn, and so is worth waking for. */
    private volatile boolean idle;

    private volatile long originNs;

    public LiveTunnel(TransmitNode node, Radio radio, Tunnel tunnel, Threading threading) {
        this.node = node;
        this.radio = radio;
        this.tunnel = tunnel;
        this.threading = threading;
        profile = node.settings.profile();
    }

    /** Any thread may ask. */
    public State state() {
        return state;
    }

    /** How many far nodes there have been. Any thread may ask. */
    public long peers() {
        return peers;
    }

    /** See {@link Duplex#refusedVersion}. Any thread may ask. */
    public int refusedVersion() {
        return refusedVersion;
    }

    /** Turns the transmitter off and ends the run. Any thread may call it. */
    public void stop() {
        stopped = true;
        LockSupport.unpark(runner);
        radio.halt();
    }

    /**
     * Warms up, while the ports' datagrams queue, and then runs.
     *
     * @param seed see {@link Duplex}
     */
    public Result run(TurnSettings turns, long seed) {
        runner = Thread.currentThread();
        tunnel.start(this::datagramArrived, breaker::trip);
        warmUp();
        Duplex duplex = new Duplex(node.settings, turns.withLeadIn(radio.leadInS()), tunnel, node::newSender, seed);
        originNs = System.nanoTime();
        ReceiveCounters heard;
        RuntimeException failure = null;
        boolean timedOut = false;
        try (ReceiveNode listener = new ReceiveNode(
                        profile,
                        (frame, position) -> accept(duplex, frame, position),
                        radio,
                        (samples, count) -> {},
                        frame -> radio.noteFrame(),
                        threading,
                        breaker);
                TransmitRing ring = node.newRing(radio, threading, breaker)) {
            heard = listener.counters();
            try {
                WarmUp.collectGarbage();
                originNs = System.nanoTime();

                listener.start();
                timedOut = loop(duplex, ring);
            } catch (RuntimeException e) {
                failure = stopped ? null : e;
                breaker.trip(e);
            } finally {
                radio.halt();
                radio.stopReceiving();
            }
        }
        double durationS = (System.nanoTime() - originNs) * 1e-9;
        tunnel.flush();
        return new Result(
                node.result(LinkSender.Step.FINISHED, duplex.sender()),
                heard,
                timedOut,
                failure,
                durationS,
                duplex.turns(),
                duplex.retries(),
                duplex.pairs());
    }

    /** On a thread of its own, so that a stop need not wait for it. */
    private void warmUp() {
        Thread warming = new Thread(
                () -> {
                    try {
                        WarmUp.sender(node, /* listens= */ true);
                    } catch (RuntimeException | Error e) {
                        breaker.trip(e);
                    }
                },
                "lowcrest-warm-up");
        warming.setDaemon(true);
        warming.start();
        while (warming.isAlive() && !stopped) {
            LockSupport.parkNanos(this, LONGEST_NAP_NS);
        }
        breaker.check();
        if (!stopped) {
            node.keepToRealTime();
        }
    }

    /** Returns whether it timed out. */
    private boolean loop(Duplex duplex, TransmitRing ring) {
        // The end of what has been framed, which runs ahead of the clock during a burst.
        long position = 0;
        while (!stopped) {
            breaker.check();
            OutgoingFrame frame = ring.frame();
            idle = true;
            Duplex.Step step;
            long now;
            long dueAt;
            synchronized (lock) {
                now = Math.max(position, clock());
                step = duplex.next(now, frame);
                dueAt = duplex.dueAt();
                state = duplex.isCalling(now) ? State.CALLING : State.CONNECTED;
                peers = duplex.pairs();
                refusedVersion = duplex.refusedVersion();
            }
            switch (step) {
                case SEND -> position = now + ring.send();
                case END -> ring.endTransmission();
                case WAIT ->
                    LockSupport.parkNanos(
                            this, profile.nanos(Math.min(dueAt - now, profile.samples(LONGEST_NAP_NS * 1e-9))));
                case TIMED_OUT -> {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean accept(Duplex duplex, ReceivedFrame frame, long position) {
        boolean ours;
        synchronized (lock) {
            ours = duplex.accept(frame, position, clock());
        }
        if (ours && frame.header.turn != FrameHeader.Turn.KEEP) {
            LockSupport.unpark(runner);
        }
        return ours;
    }

    /** Only the first since the runner last looked wakes it. */
    private void datagramArrived() {
        if (idle) {
            idle = false;
            LockSupport.unpark(runner);
        }
    }

    private long clock() {
        return profile.samples((System.nanoTime() - originNs) * 1e-9);
    }
}
